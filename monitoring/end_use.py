"""Programs' published values, for the page of end use."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from derivation.end_use.sources import Offer, end_use_url
from derivation.models import Derivation
from derivation.published import published_derivation
from ingrade.accounts.models import User
from ingrade.standards.d1990 import Grade
from ingrade.standards.d1990.allowable import published_size
from ingrade.standards.d1990.lifecycle import State, stage_of
from ingrade.standards.d1990.names import DESIGN_NAMES, by_width
from ingrade.standards.end_use import Kind, Published
from monitoring.history import today
from monitoring.models import Baseline, Program

SOURCE = "program"
_BASE = "2x12"
_UNDOUBTED = (State.ROUTINE, State.STEP_1, State.STEP_1_CLOSED, State.RETIRED)


def stated_values(user: User) -> Iterator[Offer]:
    """Those published elsewhere. A baseline that was derived here is offered as a derivation."""
    for program in Program.objects.visible_to(user).select_related("organisation"):
        baseline = program.baseline_on(today())
        if baseline.derivation_id or not (grades := _by_grade(baseline)):
            continue
        url, caution = program.get_absolute_url(), " ".join(_cautions(program))
        for grade, by_size in grades.items():
            # The size factors are for the grades that are published at this size.
            base = by_size.get(_BASE, {}) if published_size(grade) == _BASE else {}
            values = Published(Kind.VISUAL, base, by_size, species=program.species)
            yield Offer(f"{program.pk}:{grade}", f"{program}, {grade}", values, url, caution)


def _by_grade(baseline: Baseline) -> dict[Grade, dict[str, dict[str, float]]]:
    found: dict[Grade, dict[str, dict[str, float]]] = defaultdict(dict)
    stated = baseline.published()
    for cell in sorted(stated, key=lambda c: ([*Grade].index(c.grade), by_width(c.size))):
        found[cell.grade].setdefault(cell.size, {})[DESIGN_NAMES[cell.property]] = stated[cell]
    return found


def _cautions(program: Program) -> Iterator[str]:
    if doubt := _doubt(program):
        yield doubt
    if program.state == State.RETIRED:
        yield _("This program is retired, so its values may be out of date.")
    if other := published_derivation(program.organisation, program.species):
        yield _("The values in force for this species come from the derivation “%s”.") % other


def _doubt(program: Program) -> str:
    if program.state in _UNDOUBTED:
        return ""
    if stage_of(State(program.state)) == 3:  # which may start with no shift
        return _("The values of %s are being reassessed, so they may change.") % program
    return _("Monitoring of %s has reached the action level, so these values may change.") % program


def doubts_about(derivation: Derivation) -> Iterator[str]:
    programs = Program.objects.filter(baselines__derivation=derivation).distinct()
    return filter(None, map(_doubt, programs))


def end_use_link(baseline: Baseline) -> str:
    """To the first grade, or nothing if the baseline's values aren't offered."""
    grade = next(iter(_by_grade(baseline)), None)
    if not grade:
        return ""
    if held := baseline.derivation:
        in_force = published_derivation(held.organisation, held.species)
        return end_use_url("d1990", f"{held.pk}:{grade}") if held == in_force else ""
    return end_use_url(SOURCE, f"{baseline.program_id}:{grade}")
