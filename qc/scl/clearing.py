"""What keeps a lot of SCL from shipping (10.5)."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime

from django.utils.translation import gettext as _

from derivation.scl.models import CertifiedValues, ProcessChange
from qc.clearance import Clearance, Reason, awaits_release, cleared, made_too_early, not_checked
from qc.kinds import Clearing
from qc.models import Hold, Line, Lot, LotHold
from qc.scl.coverage import Coverage, Owed
from qc.scl.models import Failure, Record
from qc.scl.program import Program, opened_at, product_of, start_of
from qc.scl.records import Records
from qc.scl.wording import causes_text, name_of


def clearing(line: Line, lots: Sequence[Lot]) -> Clearing:
    program = Program(line)
    coverage, since, history = Coverage(program, lots), opened_at(line), product_of(line).history()
    holding = line.failures.filter(episode__lot_holds__lot__in=lots)
    failures = {failure.pk: failure for failure in holding}
    gaps = [_gap(line, change, history) for change in program.changes if change.lowers_properties]
    calibrations = Records(line).failed_calibrations()
    unmended = next((record for record, passed_on in calibrations.items() if not passed_on), None)

    def verdict(lot: Lot, holds: Sequence[LotHold], is_checked: bool) -> Clearance:
        standing = [h for h in holds if not h.reexamined and h.episode_id in failures]
        if found := _held(lot, standing, failures):
            return found
        if not is_checked or any(hold.episode_id not in failures for hold in holds):
            return not_checked()
        if not program.plans.approved or lot.started_at < since:
            return made_too_early(lot, since)
        if any(begins < lot.ended_at and (not end or lot.started_at < end) for begins, end in gaps):
            text = _("It was made after a process change that needs a new qualification.")
            return Clearance(Reason.UNQUALIFIED, text)
        gating = [each for each in coverage.owed(lot) if each.gates]
        if missing := [each for each in gating if each.missing]:
            tests = ", ".join(f"{name_of(each.test)} ({each.missing})" for each in missing)
            return Clearance(Reason.UNSAMPLED, _("Pieces still to be tested: %s.") % tests)
        if unmended and _tested_since(gating, holds, start_of(line, unmended.day)):
            text = _("%s failed a calibration, and has yet to pass it again.") % unmended.subject
            return Clearance(Reason.UNCALIBRATED, text)
        if holds:
            return awaits_release()
        clear = cleared(lot, _("Its required tests are in, and in control."))
        cautions = _tested_while_failed(line, gating, calibrations), _reduced_since(lot, history)
        return Clearance(clear.reason, " ".join(filter(None, (clear.text, *cautions))))

    return verdict


def _tested_since(gating: Sequence[Owed], holds: Sequence[LotHold], since: datetime) -> bool:
    """A lot that awaits its release rests on a re-examination too, which may be later."""
    return bool(holds) or any(r.tested_at >= since for each in gating for r in each.results)


def _tested_while_failed(
    line: Line, gating: Sequence[Owed], calibrations: Mapping[Record, date | None]
) -> str:
    """A repair makes no earlier reading right, but no record says which equipment a test used."""
    days = {line.plant.day_of(r.tested_at) for each in gating for r in each.results}
    for failure, passed_on in calibrations.items():
        if passed_on and any(failure.day <= day <= passed_on for day in days):
            text = _(
                "It was tested around the time that %s was out of calibration. "
                "If that equipment was used before its repair, test the lot again first."
            )
            return text % failure.subject
    return ""


def _gap(
    line: Line, change: ProcessChange, history: Sequence[CertifiedValues]
) -> tuple[datetime, datetime | None]:
    """From a change that lowered properties to the values that answer it (6.1)."""
    answers = (v.effective_at for v in history if v.answers_id and v.answers_id >= change.pk)
    return start_of(line, change.changed_on), next(answers, None)


def _reduced_since(lot: Lot, history: Sequence[CertifiedValues]) -> str:
    reductions = (v for v in history if v.origin == CertifiedValues.Origin.EVALUATION)
    if later := [v for v in reductions if v.effective_at > lot.started_at]:
        text = _("Its design values were reduced on %s: check its marks before it leaves.")
        return text % lot.line.plant.day_of(later[-1].effective_at).isoformat()
    return ""


def _held(lot: Lot, holds: Sequence[LotHold], failures: dict[int, Failure]) -> Clearance | None:
    for hold in sorted(holds, key=lambda hold: hold.episode.hold != Hold.REGRADE):
        episode, failure = hold.episode, failures[hold.episode_id]
        is_own = failure.lot_key == lot.key
        values = {
            "test": name_of(failure.test),
            "lot": failure.lot_number,
            "causes": causes_text(failure.causes),
        }
        if episode.awaits_review:
            return Clearance(Reason.HELD, _("Its hold awaits a second person's review."))
        if episode.hold == Hold.REGRADE and is_own:
            text = _("Its re-examination in %(test)s failed. It must be downgraded or rejected.")
            return Clearance(Reason.MUST_REGRADE, text % values)
        if episode.hold in (Hold.HELD, Hold.REGRADE):
            text = (
                _("It failed in %(test)s (%(causes)s). A re-examination is due.")
                if is_own
                else _("Lot %(lot)s stands for it in %(test)s, and failed. Re-examine it.")
            )
            return Clearance(Reason.HELD, text % values)
    return None
