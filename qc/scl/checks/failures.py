"""Matching results to the stored failures, whose holds only re-examinations and people can end.

Call these under the line's lock.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from django.db.models import Q

from qc.models import Episode, Hold, Line
from qc.scl.checks.holds import settle
from qc.scl.models import Failure, Outcome, SclResult
from qc.scl.program import Program, opened_at


def reconcile(line: Line, after: datetime) -> None:
    """For results that changed from `after` on."""
    program = Program(line)
    if not program.plans.approved:
        return  # nothing ships yet, and the limits may still change
    notable = line.scl_results.filter(
        Q(outcome=Outcome.FAILED) | Q(is_retest=True), tested_at__gte=opened_at(line)
    )
    changed = notable.filter(tested_at__gt=after).values("lot_key")
    touched = line.failures.filter(
        Q(last_tested_at__gt=after)
        | Q(lot_key__in=changed)
        | Q(episode__lot_holds__lot__key__in=changed)
        | Q(episode__lot_holds__reexamined=True)
    )
    failures = {(f.test, f.lot_key): f for f in touched.distinct().select_related("episode")}
    results = defaultdict(list)
    of_lots = Q(lot_key__in=changed) | Q(lot_key__in=touched.values("lot_key"))
    for result in notable.filter(of_lots).select_related("sample"):
        key = (result.test, result.lot_key)
        results[key].append(result)
        if result.outcome == Outcome.FAILED and key not in failures:
            failures[key] = _open(line, result)
    for key, failure in failures.items():
        _follow(failure, results[key], line.revision)
    settle(program, list(failures.values()))


def _open(line: Line, result: SclResult) -> Failure:
    at = result.tested_at
    episode = line.episodes.create(
        started_at=at,
        last_signal_at=at,
        first_sample=result.sample,
        signals=0,
        signal_count=1,
        modes=[result.test],
        escalated=False,
        hold_from=at,
        held_revision=line.revision,
    )
    return line.failures.create(
        episode=episode,
        series_id=_series_of(line, result) or episode.pk,
        test=result.test,
        lot_key=result.lot_key,
        lot_number=result.sample.lots[0],
        causes=result.causes,
        last_tested_at=at,
    )


def _series_of(line: Line, result: SclResult) -> int | None:
    """That of the routine sample before it in this test, if that failed too."""
    at = result.tested_at
    earlier = Q(tested_at__lt=at) | Q(tested_at=at, place__lt=result.place)
    last = line.scl_results.filter(earlier, test=result.test, is_retest=False).last()
    if last is None or last.outcome != Outcome.FAILED:
        return None
    failure = line.failures.filter(test=last.test, lot_key=last.lot_key).first()
    return failure.series_id if failure else None


def _follow(failure: Failure, results: Sequence[SclResult], revision: int) -> None:
    episode = failure.episode
    failed = [result for result in results if result.outcome == Outcome.FAILED]
    routine = [result for result in failed if not result.is_retest]
    # Neither time goes back, or re-dating a failure would put it before an old re-examination.
    last_signal_at = max([episode.last_signal_at, *(result.tested_at for result in routine)])
    failure.last_tested_at = max([failure.last_tested_at, *(r.tested_at for r in results)])
    if last_signal_at > episode.last_signal_at:
        episode.last_signal_at, failure.corrected_at = last_signal_at, None
        episode.held_revision = revision
        if episode.hold == Hold.LIFTED:
            episode.hold = Hold.HELD
    failure.is_routine |= bool(routine)
    if len(failed) > episode.signal_count:
        episode.held_revision = revision  # an earlier release was made without knowing of it
    if failed:
        episode.first_sample, episode.signal_count = failed[0].sample, len(failed)
        failure.causes = sorted({tuple(cause) for r in routine or failed for cause in r.causes})
    passed = [r for r in results if r.outcome == Outcome.PASSED and r.tested_at >= last_signal_at]
    episode.cause_gone = not failed
    episode.failed_at = next((result.tested_at for result in failed if result.is_retest), None)
    episode.ended_at = episode.failed_at or (passed[0].tested_at if passed and failed else None)
    hold, episode.hold_until = _hold(episode, passed)
    if hold != episode.hold and hold in (Hold.HELD, Hold.REGRADE):
        episode.held_revision = revision
    episode.hold = hold


def _hold(episode: Episode, passed: Sequence[SclResult]) -> tuple[str, datetime | None]:
    if episode.failed_at:
        return Hold.REGRADE, episode.failed_at  # however many others pass
    if episode.hold == Hold.REGRADE or (episode.hold == Hold.LIFTED and not episode.is_open):
        return episode.hold, episode.hold_until
    if as_entered := [result for result in passed if result.sample.supersedes_id is None]:
        return Hold.RELEASED, as_entered[0].tested_at
    return Hold.HELD, None
