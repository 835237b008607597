from collections.abc import Mapping

from django.db import transaction
from django.utils.translation import gettext as _

from derivation.actions.locks import lock
from derivation.logs.models import FIGURES, Species
from derivation.permissions import DERIVE
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.text import clean_text


@transaction.atomic
def keep_species(
    actor: Actor,
    agency: Organisation,
    figures: Mapping[str, float],
    *,
    name: str,
    source: str,
    hardwood: bool = False,
    supersedes: Species | None = None,
    reason: str = "",
) -> Species:
    """`figures` has each of `FIGURES`, in psi. Saved grades keep the version that they used."""
    actor.require(DERIVE, agency)
    details = {
        "name": clean_text(name, "name", 80, required=True),
        "source": clean_text(source, "source", 200, required=True),
        "reason": clean_text(reason, "reason", 4000, required=supersedes is not None),
        "hardwood": hardwood,
        "supersedes": supersedes,
        **{figure: figures[figure] for figure in FIGURES},
    }
    original = supersedes.lineage if supersedes else None
    species = Species(organisation=agency, by=actor.person(), original_id=original, **details)
    species.clear_wood()  # refuses what no wood could give
    lock(agency)
    current = list(Species.objects.filter(organisation=agency, correction=None))
    if supersedes and supersedes not in current:
        raise Refused(_("These values have been corrected since. Open the newest version."))
    if any(s != supersedes and s.name.casefold() == species.name.casefold() for s in current):
        raise InputError(_("This species is already kept. Correct it instead."), field="name")
    species.save()
    action = "species.corrected" if supersedes else "species.kept"
    chain.record(actor, action, species, species, **details)
    return species
