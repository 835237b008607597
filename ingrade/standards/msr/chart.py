"""The daily checks on routine samples: a CUSUM on mean E, low pieces, and breaks.

The Wood Handbook (chapter 6, Quality Control) gives the procedure; the plan gives the constants.
"""

from dataclasses import dataclass
from enum import IntFlag
from typing import Self

import numpy as np

from ingrade.standards.msr.plan import Plan
from ingrade.standards.msr.samples import Flags, Ints, Samples, Tally

# Sums are whole numbers of 1/720,720 psi, which holds the mean of up to 16 pieces exactly.
SCALE = 720_720
# The most samples in one call, which keeps the running sum inside 64 bits.
MAX_RUN = 100_000
_MAX_SUM = 10**12 * SCALE
BEGINNING = -(2**62)


class Signal(IntFlag):
    MEAN_E = 1
    MIN_E = 2
    BENDING = 4
    TENSION = 8
    CALIBRATION = 16
    SETTING = 32


def signal_names(signals: int) -> list[str]:
    """`mean_e`, `min_e`, `strength`, `calibration` and `setting`."""
    breaks = (Signal.BENDING, Signal.TENSION)
    names = ["strength" if s in breaks else str(s.name).lower() for s in Signal(signals)]
    return list(dict.fromkeys(names))


@dataclass(frozen=True)
class Track:
    """A sum or a run of samples, and the last time that a sample left it at zero."""

    value: int = 0
    clear_at: int = BEGINNING


@dataclass(frozen=True)
class Sums:
    cusum: Track = Track()
    low: Track = Track()
    bending: Track = Track()
    tension: Track = Track()

    @classmethod
    def restarted(cls, at: int) -> Self:
        return cls(*[Track(0, at)] * 4)


@dataclass(frozen=True)
class Charted:
    cusum: Ints
    low_run: Ints
    break_run: Ints
    signals: Ints
    hold_from: Ints  # for a sample that signals: the last time that production was in the clear
    sums: Sums


def chart_routine(samples: Samples, counts: Tally, plan: Plan, before: Sums) -> Charted:
    """Chart one or more routine samples that follow `before`."""
    full = counts.measured >= plan.sample_size
    cusum = _cusum(counts, full, plan, before.cusum.value)
    has_e = counts.measured > 0
    in_bending = (counts.proofed > 0) & ~samples.tension
    in_tension = (counts.proofed > 0) & samples.tension
    low = _run(counts.low, has_e, before.low.value)
    bending = _run(counts.broken, in_bending, before.bending.value)
    tension = _run(counts.broken, in_tension, before.tension.value)

    proved = counts.proofed >= plan.sample_size
    many_low = counts.low >= plan.low_in_sample
    many_breaks = counts.broken >= plan.breaks_in_sample
    checks = (
        (Signal.MEAN_E, before.cusum, cusum, full, has_e & (cusum >= plan.cusum_limit * SCALE)),
        (Signal.MIN_E, before.low, low, full, has_e & (many_low | (low >= plan.low_run))),
        *(
            (
                signal,
                track,
                run,
                counted & proved,
                counted & (many_breaks | (run >= plan.break_run)),
            )
            for signal, track, run, counted in (
                (Signal.BENDING, before.bending, bending, in_bending),
                (Signal.TENSION, before.tension, tension, in_tension),
            )
        ),
    )
    signals = np.zeros(len(samples), dtype=np.int64)
    hold_from = samples.at.copy()
    tracks = []
    for signal, track, values, is_full, fired in checks:
        # Only a full sample puts production in the clear.
        cleared = np.where(is_full & (values == 0), samples.at, track.clear_at)
        clear_at = np.maximum.accumulate(cleared)
        signals[fired] |= int(signal)
        hold_from = np.where(fired, np.minimum(hold_from, clear_at), hold_from)
        tracks.append(Track(int(values[-1]), int(clear_at[-1])))
    break_run = np.where(samples.tension, tension, bending)
    return Charted(cusum, low, break_run, signals, hold_from, Sums(*tracks))


def _cusum(counts: Tally, full: Flags, plan: Plan, start: int) -> Ints:
    """S = max(0, S + reference - mean), as the running total above its lowest point so far."""
    pieces = np.maximum(counts.measured, 1)
    # Rounded down where it isn't exact, so that a sum on its limit is never taken as under it.
    mean = counts.moe_sum * SCALE // pieces
    steps = np.where(full, plan.cusum_reference * SCALE - mean, 0)
    total = min(start, _MAX_SUM) + np.cumsum(steps)
    sums: Ints = total - np.minimum(np.minimum.accumulate(total), 0)
    return sums


def _run(failures: Ints, counted: Flags, start: int) -> Ints:
    """Samples running with a failure. One that didn't test for it neither ends nor adds to it."""
    total = start + np.cumsum(counted & (failures > 0))
    runs: Ints = total - np.maximum.accumulate(np.where(counted & (failures == 0), total, 0))
    return runs
