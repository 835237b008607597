"""Which design values are in force."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from django.utils import timezone

from derivation.models import Derivation
from ingrade.accounts.models import Organisation
from ingrade.tables.names import key


@dataclass(frozen=True)
class History:
    """One species' publications, oldest first."""

    derivations: list[Derivation]

    @property
    def newest(self) -> Derivation:
        return self.derivations[-1]

    def in_force(self, on: date | None = None) -> Derivation | None:
        on = on or timezone.localdate()
        begun = (d for d in reversed(self.derivations) if d.publication.effective_on <= on)
        return next(begun, None)


def histories(derivations: QuerySet[Derivation]) -> list[History]:
    """Of two publications from the same day, the later one holds."""
    published = derivations.filter(publication__isnull=False, withdrawal=None)
    found: dict[tuple[str, int], list[Derivation]] = defaultdict(list)
    in_order: Iterable[Derivation] = published.select_related("publication").order_by(
        "publication__effective_on", "publication__pk"
    )
    for derivation in in_order:
        found[key(derivation.species), derivation.organisation_id].append(derivation)
    return [History(found[species]) for species in sorted(found)]


def history_of(organisation: Organisation, species: str) -> History | None:
    """A name matches whatever its case, spacing and hyphens."""
    every = histories(Derivation.objects.filter(organisation=organisation))
    return next((one for one in every if key(one.newest.species) == key(species)), None)


def published_derivation(
    organisation: Organisation, species: str, on: date | None = None
) -> Derivation | None:
    history = history_of(organisation, species)
    return history.in_force(on) if history else None


def successor_of(derivation: Derivation) -> Derivation | None:
    """The publication that replaced this one, or is to."""
    history = history_of(derivation.organisation, derivation.species)
    if not history or derivation not in history.derivations[:-1]:
        return None
    return history.derivations[history.derivations.index(derivation) + 1]
