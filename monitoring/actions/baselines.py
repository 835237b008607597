"""The tests behind the published values, and those values."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.utils.translation import gettext as _

from derivation.models import DataSet, Derivation
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation
from ingrade.audit import seals
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d1990 import Target
from ingrade.standards.d1990.lifecycle import State, stage_of
from ingrade.standards.d1990.names import DESIGN_NAMES
from ingrade.standards.d1990.rounds import require_broken
from monitoring.actions.record import locked, note_event, text, touch
from monitoring.cells import Cells, parse_cells
from monitoring.history import today
from monitoring.models import Baseline, Entry, Event, Program, PublishedValue
from monitoring.permissions import DECIDE
from monitoring.values import values_of

_PLAUSIBLE = {"moe": (300_000, 4_000_000)}


def require_usable(source: DataSet | Derivation, agency: Organisation) -> None:
    if source.organisation_id != agency.pk:
        raise Refused(_("Those tests are another agency's."))
    if isinstance(source, Derivation) and source.state != Derivation.State.PUBLISHED:
        raise Refused(_("Only a published derivation can be a baseline."))
    if isinstance(source, DataSet) and not source.is_current:
        raise Refused(_("That data set has been corrected or voided."))


def require_cells(targets: Sequence[Target], cells: Cells) -> list[int]:
    """Returns the number of pieces in each."""
    for target in targets:
        if target not in cells:
            message = _("The baseline has no results for %(cell)s (D1990 3.2.8).")
            raise InputError(message % {"cell": target}, field="cells")
        require_broken(target, cells[target])
    return [len(cells[target].values) for target in targets]


def checked_values(published: Mapping[str, float]) -> dict[str, float]:
    values = {}
    for cell, value in published.items():
        (target,) = parse_cells([cell], "published")
        least, most = _PLAUSIBLE.get(target.property, (50, 6000))
        if not least <= value <= most:
            message = _("A design value for %(cell)s lies from %(least)d to %(most)d psi.")
            words = {"cell": target, "least": least, "most": most}
            raise InputError(message % words, field=DESIGN_NAMES[target.property])
        values[str(target)] = float(value)
    return values


def add_baseline(
    program: Program,
    source: DataSet | Derivation,
    matrix: Mapping[Target, set[str]],
    published: Mapping[str, float],
    effective_on: date | None = None,
) -> Baseline:
    baseline = program.baselines.create(
        data_set=source if isinstance(source, DataSet) else None,
        derivation=source if isinstance(source, Derivation) else None,
        effective_on=effective_on,
        matrix=[str(target) for target in matrix],
        species=sorted(set().union(*matrix.values())),
    )
    _add_values(baseline, values_of(source) if isinstance(source, Derivation) else published)
    return baseline


def _add_values(baseline: Baseline, values: Mapping[str, float]) -> None:
    rows = (PublishedValue(baseline=baseline, cell=cell, value=v) for cell, v in values.items())
    seals.include(PublishedValue.objects.bulk_create(rows))


def state_values(
    actor: Actor, program: Program, *, published: Mapping[str, float], source: str
) -> Entry:
    """Add or correct the values that were published elsewhere for an uploaded baseline."""
    actor.require(DECIDE, program)
    values, source = checked_values(published), text(source, "source")
    if not values:
        raise InputError(_("Give at least one value."), field="published")
    with locked(program) as history:
        baseline = history.program.baselines.latest("pk")
        if baseline.derivation_id:
            raise Refused(_("These values were derived here. Only a reassessment changes them."))
        old = baseline.published()
        stated = {(cell.grade, cell.property) for cell in old}
        changed = [t for t in map(Target.parse, values) if old.get(t) != values[str(t)]]
        is_fixed = stage_of(history.state) > 1 and history.state != State.EVALUATION
        if is_fixed and any((t.grade, t.property) in stated for t in changed):
            raise Refused(
                _("Tests are being judged against the recorded values, so they can't change now.")
            )
        _add_values(baseline, values)
        touch(baseline.rounds.all())
        details = {"published": values, "replaced": {str(t): old[t] for t in changed if t in old}}
        return note_event(
            actor, history.program, Event.STATE_VALUES, "4.3", today(), note=source, details=details
        )
