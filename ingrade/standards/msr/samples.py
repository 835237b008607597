"""Samples as arrays, and the counts that the checks start from."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.errors import InputError
from ingrade.standards.msr.plan import MAX_E, MAX_PIECES, Mode, Plan

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

MISSING = -1
# Displayed proof loads are rounded up, so a break just over the proof stress is still a break.
_CARRIED = Fraction(101, 100)


class Purpose(StrEnum):
    ROUTINE = "routine"
    RETEST = "retest"
    QUALIFICATION = "qualification"


PURPOSES = tuple(Purpose)


class Piece(NamedTuple):
    """E, and the highest stress reached, in whole psi. None is a gap, never a zero."""

    moe: int | None = None
    broke: bool | None = None
    stress: int | None = None


class Sample(NamedTuple):
    """`key` is the caller's name for the sample, and `at` its time in microseconds."""

    key: int
    at: int
    pieces: Sequence[Piece]
    purpose: Purpose = Purpose.ROUTINE
    mode: Mode = Mode.BENDING


@dataclass(frozen=True)
class Samples:
    """Samples in time order. Sample i has the pieces `starts[i]` up to `starts[i + 1]`."""

    key: Ints
    at: Ints
    purpose: Ints  # a position in PURPOSES
    tension: Flags
    starts: Ints
    moe: Ints  # these three have MISSING for a gap
    broke: Ints
    stress: Ints

    def __post_init__(self) -> None:
        if (np.diff(self.at) < 0).any():
            raise InputError("Samples must be in time order.")
        if (np.diff(self.starts) > MAX_PIECES).any():
            raise InputError(f"A sample can have at most {MAX_PIECES} pieces.")
        if (self.moe > MAX_E).any() or ((self.moe <= 0) & (self.moe != MISSING)).any():
            raise InputError(f"E must be over 0 and at most {MAX_E:,} psi.")

    @classmethod
    def of(cls, samples: Iterable[Sample]) -> Self:
        rows = list(samples)
        values = [MISSING if v is None else v for s in rows for piece in s.pieces for v in piece]
        moe, broke, stress = np.array(values, dtype=np.int64).reshape(-1, 3).T
        return cls(
            key=np.array([s.key for s in rows], dtype=np.int64),
            at=np.array([s.at for s in rows], dtype=np.int64),
            purpose=np.array([PURPOSES.index(s.purpose) for s in rows], dtype=np.int64),
            tension=np.array([s.mode == Mode.TENSION for s in rows], dtype=bool),
            starts=np.cumsum([0, *(len(s.pieces) for s in rows)], dtype=np.int64),
            moe=moe,
            broke=broke,
            stress=stress,
        )

    def __len__(self) -> int:
        return len(self.key)

    def __getitem__(self, part: slice) -> Self:
        first, last, _ = part.indices(len(self))
        pieces = slice(self.starts[first], self.starts[last])
        return type(self)(
            self.key[part],
            self.at[part],
            self.purpose[part],
            self.tension[part],
            self.starts[first : last + 1] - self.starts[first],
            self.moe[pieces],
            self.broke[pieces],
            self.stress[pieces],
        )


@dataclass(frozen=True)
class Tally:
    """Counts of pieces, one for each sample."""

    measured: Ints  # have an E
    moe_sum: Ints
    low: Ints
    proofed: Ints  # broke under the proof load, or carried it
    broken: Ints
    tested: Ints  # have all that the test asks for; a broken piece needs no E


def judge_pieces(samples: Samples, plan: Plan) -> tuple[Flags, Flags, Flags]:
    """Which pieces are low, which broke under the proof load, and which carried it."""
    tension = np.repeat(samples.tension, np.diff(samples.starts))
    in_tension, in_bending = plan.proof_stress(Mode.TENSION), plan.proof_stress(Mode.BENDING)
    proof = np.where(tension, math.floor(in_tension), math.floor(in_bending))
    beyond = np.where(tension, math.floor(in_tension * _CARRIED), math.floor(in_bending * _CARRIED))
    broken = (samples.broke == 1) & (samples.stress <= beyond)
    reached = (samples.stress == MISSING) | (samples.stress >= proof)
    carried = (samples.broke != MISSING) & ~broken & reached
    return (samples.moe != MISSING) & (samples.moe < plan.min_e), broken, carried


def tally(samples: Samples, plan: Plan) -> Tally:
    def total(values: Ints | Flags) -> Ints:
        running = np.concatenate([[0], np.cumsum(values, dtype=np.int64)])
        return np.diff(running[samples.starts])

    low, broken, carried = judge_pieces(samples, plan)
    measured = samples.moe != MISSING
    tension = np.repeat(samples.tension, np.diff(samples.starts))
    return Tally(
        measured=total(measured),
        moe_sum=total(np.where(measured, samples.moe, 0)),
        low=total(low),
        proofed=total(broken | carried),
        broken=total(broken),
        tested=total(broken | (carried & (measured | tension))),
    )
