from collections.abc import Iterable
from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext as _

from derivation.actions.locks import lock
from derivation.loading import adjustments_of
from derivation.models import DataSet, Derivation
from derivation.permissions import DERIVE
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation
from ingrade.audit import chain
from ingrade.jobs.enqueue import enqueue
from ingrade.standards import InputError, d1990
from ingrade.text import clean_text

DERIVE_JOB = "derivation.derive"


@transaction.atomic
def start_derivation(
    actor: Actor,
    organisation: Organisation,
    data_sets: Iterable[DataSet],
    options: d1990.DerivationOptions | None = None,
    *,
    name: str,
    species: str,
    note: str = "",
    needs_authority: bool = False,
    joins: Derivation | None = None,
) -> Derivation:
    """The loading and the kind of meter are the data sets' own, whatever `options` says."""
    actor.require(DERIVE, organisation)
    chosen = sorted(set(data_sets), key=lambda data_set: data_set.pk)
    lock(organisation)
    _check(organisation, chosen)
    derivation = Derivation.objects.create(
        organisation=organisation,
        name=clean_text(name, "name", 120, required=True),
        species=clean_text(species, "species", 120, required=True),
        note=clean_text(note, "note", 4000),
        options=_as_tested(options or d1990.DerivationOptions(), chosen).as_dict(),
        joins=joins,
        needs_authority=needs_authority,
        by=actor.person(),
    )
    sources = []
    for data_set in chosen:
        excluded = sorted(data_set.exclusions.in_force().values_list("pk", flat=True))
        derivation.sources.create(data_set=data_set, exclusions=excluded)
        sources.append([data_set, data_set.rows_digest, excluded])
    enqueue(DERIVE_JOB, derivation, derivation=derivation.pk)
    named = ("name", "species", "note", "options", "joins", "needs_authority")
    details = {field: getattr(derivation, field) for field in named}
    chain.record(actor, "derivation.started", derivation, derivation, sources=sources, **details)
    return derivation


def _check(organisation: Organisation, chosen: list[DataSet]) -> None:
    current = DataSet.objects.current().filter(organisation=organisation)
    usable = set(current.filter(pk__in=[data_set.pk for data_set in chosen]))
    seen: dict[str, DataSet] = {}
    if not chosen:
        raise InputError(_("Choose at least one data set."), field="data_sets")
    for data_set in chosen:
        if data_set not in usable:
            cause = _("“%s” was corrected or voided, or is another agency's.") % data_set
            raise InputError(cause, field="data_sets")
        if (twin := seen.setdefault(data_set.rows_digest, data_set)) != data_set:
            cause = _("“%(a)s” and “%(b)s” hold the same pieces, which would count twice.")
            raise InputError(cause % {"a": twin, "b": data_set}, field="data_sets")


def _as_tested(
    options: d1990.DerivationOptions, data_sets: list[DataSet]
) -> d1990.DerivationOptions:
    tested, asked = adjustments_of(data_sets), options.adjustments
    meter, coefficients = tested.meter, asked.meter.coefficients if asked.meter else None
    if coefficients and not meter:
        cause = _("These data sets hold no uncorrected meter readings.")
        raise InputError(cause, field="meter_a")
    meter = replace(meter, coefficients=coefficients) if meter else None
    return replace(options, adjustments=replace(asked, loading=tested.loading, meter=meter))
