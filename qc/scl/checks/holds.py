"""Which lots a failure holds, and what follows for the line. Call these under the line's lock."""

from collections.abc import Sequence

from django.db.models import Max, Q

from ingrade.standards import msr
from ingrade.standards.d5456.control import QaTest
from qc.checks.mailing import report_signals
from qc.models import Disposition, Hold, Line, Lot, LotHold
from qc.scl.checks.findings import finding_of, series_of
from qc.scl.models import Failure, Outcome
from qc.scl.program import Program, product_of


def settle(program: Program, failures: Sequence[Failure]) -> None:
    """Store these failures with their lots, and bring the status and the alerts up to date."""
    line = program.line
    for failure in failures:
        failure.episode.save()
        source = line.lots.filter(key=failure.lot_key).first()
        _hold_lots(program, failure, source)
        _note_disposal(failure, source)
    line.status = _status(program)
    line.save(update_fields=["status"])
    firsts = line.episodes.filter(pk__in={failure.series_id for failure in failures})
    latest = (
        series_of(first).aggregate(at=Max("episode__last_signal_at"))["at"] for first in firsts
    )
    report_signals(line, zip(map(finding_of, firsts), latest, strict=True))


def settle_lots(line: Line, lots: Sequence[Lot]) -> None:
    """A lot that is recorded after a failure is held like one recorded before it."""
    program = Program(line)
    first, last = min(lot.started_at for lot in lots), max(lot.started_at for lot in lots)
    reaching = Q(lot_key__in=[lot.key for lot in lots]) | Q(episode__lot_holds__lot__in=lots)
    for test in program.tests:
        if reach := program.reach(test):
            near = line.lots.filter(started_at__range=(first - reach, last + reach))
            reaching |= Q(test=test, lot_key__in=near.values("key"))
    settle(program, list(line.failures.filter(reaching).distinct().select_related("episode")))


def _hold_lots(program: Program, failure: Failure, source: Lot | None) -> None:
    if source is None:
        return
    line, episode, test = program.line, failure.episode, QaTest(failure.test)
    reached = program.reached(test, source) if failure.is_routine else [source]
    # A lot never leaves a hold, even if its times are corrected.
    held = set(episode.lot_holds.values_list("lot", flat=True))
    if episode.hold in (Hold.HELD, Hold.REGRADE):
        cut = failure.corrected_at
        LotHold.objects.bulk_create(
            LotHold(episode=episode, lot=lot, revision=line.revision)
            for lot in reached
            if lot.pk not in held and (lot == source or cut is None or lot.started_at < cut)
        )
    passed = line.scl_results.filter(
        test=test,
        is_retest=True,
        outcome=Outcome.PASSED,
        sample__supersedes=None,
        tested_at__gte=episode.last_signal_at,
    )
    own = Q(lot__key__in=passed.exclude(lot_key=source.key).values("lot_key"))
    episode.lot_holds.filter(own, reexamined=False).update(reexamined=True)
    undone = episode.lot_holds.filter(~own, reexamined=True)
    undone.update(reexamined=False, revision=line.revision)


def _note_disposal(failure: Failure, source: Lot | None) -> None:
    """The plant may give a lot up without re-examining it. That too needs a corrective action."""
    episode = failure.episode
    given_up = source and source.dispositions.exclude(outcome=Disposition.Outcome.RELEASED).first()
    is_given_up = bool(given_up) and episode.is_open
    if episode.hold == Hold.HELD:
        is_done = not episode.lot_holds.unanswered().exists()
        episode.hold_until = given_up.at if given_up and is_done else None
        episode.save(update_fields=["hold_until"])
    is_lost = is_given_up or episode.failed_at is not None
    failure.needs_correction = is_lost and failure.corrected_at is None
    failure.save()


def _status(program: Program) -> str:
    line = program.line
    if not program.plans.approved or product_of(line).open_change():
        return msr.Status.UNQUALIFIED
    if line.failures.filter(needs_correction=True).exists():
        return msr.Status.OUT_OF_CONTROL
    return msr.Status.SUSPECT if line.episodes.unsettled().exists() else msr.Status.IN_CONTROL
