"""Matching a replay's episodes to the stored ones, whose holds only tests and people can lift."""

from collections.abc import Sequence
from datetime import datetime

from django.db.models import Q

from ingrade.standards import msr
from qc import notices
from qc.checks.clock import moment
from qc.checks.findings import finding_of
from qc.checks.history import Plans
from qc.checks.lot_holds import hold_lots
from qc.checks.machine import setting_moved
from qc.checks.mailing import report_signals
from qc.models import CalibrationVoid, Episode, Hold, Line, Sample


def reconcile(line: Line, plans: Plans, replayed: Sequence[msr.Episode], after: datetime) -> None:
    """`replayed` has every episode that reaches past `after`. Call it under the line's lock."""
    reach = min([after, *(moment(episode.started_at) for episode in replayed)])
    live = Q(cause_gone=False) & (Q(ended_at=None) | Q(ended_at__gt=after))
    gone = Q(cause_gone=True) & (
        Q(hold_until=None) | Q(hold_until__gte=reach) | Q(last_signal_at__gte=reach)
    )
    unmatched = list(line.episodes.filter(live | gone).order_by("cause_gone", "started_at", "pk"))
    episodes = []
    for found in replayed:
        episode = next((stored for stored in unmatched if _overlaps(stored, found)), None)
        if episode:
            unmatched.remove(episode)
        else:
            episode = Episode(
                line=line,
                hold_from=moment(found.hold_from),
                held_revision=line.revision,
                modes=[],
            )
        _follow(episode, found)
        episodes.append(episode)
    for episode in unmatched:
        _without_cause(episode, replayed)
        episodes.append(episode)
    for episode in episodes:
        _allow_for_settings(episode, plans)
        episode.save()
        hold_lots(episode, line.revision)
    signals = [(finding_of(episode), episode.last_signal_at) for episode in episodes]
    report_signals(line, [*signals, *notices.failed_qualifications(line, after)])


def _overlaps(stored: Episode, found: msr.Episode) -> bool:
    stored_end = stored.last_signal_at if stored.cause_gone else stored.ended_at
    starts_in_time = stored_end is None or moment(found.started_at) <= stored_end
    return starts_in_time and (
        found.ended_at is None or stored.started_at <= moment(found.ended_at)
    )


def _follow(episode: Episode, found: msr.Episode) -> None:
    was_gone, ended_before = episode.cause_gone, episode.ended_at
    episode.started_at = moment(found.started_at)
    episode.last_signal_at = moment(found.last_signal_at)
    episode.failed_at = None if found.failed_at is None else moment(found.failed_at)
    episode.ended_at = None if found.ended_at is None else moment(found.ended_at)
    episode.first_sample_id = found.first_sample
    episode.signals, episode.signal_count = found.signals, found.signal_count
    episode.modes = sorted({*episode.modes, *found.modes})
    episode.escalated, episode.cause_gone = found.escalated, False

    if moment(found.hold_from) < episode.hold_from:
        episode.hold_from, episode.held_revision = moment(found.hold_from), episode.line.revision
    outlasts = episode.ended_at is None or episode.ended_at != ended_before or was_gone
    if episode.hold_until and outlasts and not _within_hold(episode, was_gone):
        episode.hold_until, episode.held_revision = None, episode.line.revision
        episode.hold = Hold.REGRADE if episode.hold == Hold.REGRADE else Hold.HELD
    if episode.failed_at and episode.hold != Hold.REGRADE:
        episode.hold, episode.held_revision = Hold.REGRADE, episode.line.revision
    if episode.ended_at and episode.hold_until is None and _stands(episode.line, found.passed_by):
        _end_hold(episode, episode.ended_at)


def _without_cause(episode: Episode, replayed: Sequence[msr.Episode]) -> None:
    """The replay no longer finds this episode. Its hold still follows the tests made since."""
    episode.cause_gone, episode.ended_at = True, None
    if episode.hold == Hold.RELEASED and _retest_withdrawn(episode):
        episode.hold, episode.hold_until = Hold.HELD, None
        episode.held_revision = episode.line.revision
    if episode.hold_until:
        return
    failures = (moment(found.failed_at) for found in replayed if found.failed_at is not None)
    failed_at = next((at for at in failures if at >= episode.started_at), None)
    passed_at = _retested(episode)
    if failed_at and (passed_at is None or failed_at <= passed_at):
        # From here on, the hold of the episode that failed takes over.
        episode.hold, episode.hold_until = Hold.REGRADE, max(failed_at, episode.last_signal_at)
        episode.held_revision = episode.line.revision
    elif passed_at:
        _end_hold(episode, passed_at)


def _retest_withdrawn(episode: Episode) -> bool:
    """A file that is voided whole takes its signals with its retests, and leaves no doubt."""
    line = episode.line
    assert episode.hold_until is not None
    ended_by = line.samples.published().filter(tested_at=episode.hold_until)
    ended_by = ended_by.exclude(purpose=msr.Purpose.ROUTINE).exclude(void__whole_import=True)
    passed = line.results.filter(
        tested_at__range=(episode.last_signal_at, episode.hold_until), result=msr.Result.PASSED
    )
    return ended_by.exists() and not set(episode.modes) <= {
        *passed.values_list("sample__mode", flat=True)
    }


def _within_hold(episode: Episode, was_gone: bool) -> bool:
    """Whether an ended hold still covers the episode, as when its retest turns out earlier."""
    if was_gone or episode.ended_at is None or episode.hold_until is None:
        return False
    return episode.ended_at <= episode.hold_until


def _stands(line: Line, passed_by: Sequence[int]) -> bool:
    """Whether these tests ended the episode themselves, and not through a correction or void."""
    samples = list(Sample.objects.filter(pk__in=passed_by))
    if not samples or any(sample.supersedes_id for sample in samples):
        return False
    last = max(sample.recorded_at for sample in samples)
    corrections = line.samples.filter(supersedes__isnull=False, recorded_at__gt=last)
    calibrations = CalibrationVoid.objects.filter(calibration__machine=line.machine_id, at__gt=last)
    return not any(c.exists() for c in (corrections, line.voids.filter(at__gt=last), calibrations))


def _retested(episode: Episode) -> datetime | None:
    """When retests passed for a hold whose cause is gone, in every test that it called for."""
    passed = episode.line.results.filter(
        tested_at__gte=episode.last_signal_at,
        result=msr.Result.PASSED,
        status=msr.STATUSES.index(msr.Status.IN_CONTROL),
        sample__supersedes=None,
        sample__recorded_at__gte=episode.raised_at,
    )
    latest = {
        mode: (key, at) for mode, key, at in passed.values_list("sample__mode", "pk", "tested_at")
    }
    needed = [latest.get(mode) for mode in episode.modes or [msr.Mode.BENDING]]
    found = [entry for entry in needed if entry]
    if len(found) == len(needed) and _stands(episode.line, [key for key, _ in found]):
        return max(at for _, at in found)
    return None


def _end_hold(episode: Episode, at: datetime) -> None:
    episode.hold_until = at
    if episode.hold != Hold.REGRADE:
        episode.hold = Hold.RELEASED


def _allow_for_settings(episode: Episode, plans: Plans) -> None:
    """A retest says nothing of lumber that was graded at another setting."""
    retested_at = episode.ended_at or (
        episode.hold_until if episode.hold == Hold.RELEASED else None
    )
    if retested_at and setting_moved(episode, retested_at, plans.at(retested_at).plan):
        episode.setting_moved = True
        if episode.hold != Hold.REGRADE:
            episode.hold, episode.held_revision = Hold.REGRADE, episode.line.revision
