"""A line's quality control plan: every constant that judges its samples."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cache
from typing import Any, Self

from ingrade.standards.charts import cusum_limit
from ingrade.standards.errors import InputError
from ingrade.standards.msr.grades import Grade, System
from ingrade.standards.sizes import dressed_size

MAX_PIECES = 500
MAX_E = 10_000_000
_ALLOWANCE = 50_000
_RUN_LENGTH = 150
_DECIMALS = ("cov", "bending_factor", "tension_factor", "span", "gauge", "setting_tolerance")


class Mode(StrEnum):
    BENDING = "bending"
    TENSION = "tension"


class Response(StrEnum):
    """What an event on the grading machine does to its lines."""

    FLAG = "flag"
    HOLD = "hold"


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Stresses are whole psi and lengths are inches, so that every limit is exact."""

    fb: int
    ft: int
    e: int
    cov: Decimal
    span: Decimal
    cusum_reference: int
    cusum_limit: int
    min_e: int
    retest_mean: int
    qualification_mean: int

    sample_size: int = 5
    sampling_hours: int | None = None  # None: once a shift
    tension_daily: bool = False
    bending_factor: Decimal = Decimal("2.1")
    tension_factor: Decimal = Decimal("2.1")
    gauge: Decimal = Decimal(96)

    low_in_sample: int = 2
    low_run: int = 3
    breaks_in_sample: int = 2
    break_run: int = 3

    retest_size: int = 30
    retest_low: int = 2
    retest_breaks: int = 2
    setting_tolerance: Decimal = Decimal(3)  # percent

    # From so many pieces, so many may be low and so many may break.
    qualification_sizes: tuple[tuple[int, int], ...] = ((53, 1), (78, 2), (102, 3))
    requalification_witness: bool = True
    escalate_episodes: int | None = None
    escalate_days: int = 30

    on_setting_change: Response = Response.FLAG
    on_failed_calibration: Response = Response.HOLD

    def __post_init__(self) -> None:
        for name in _DECIMALS:
            if not math.isfinite(getattr(self, name)):
                raise InputError("This must be a number.", field=name)
        for field, is_sound, cause in self._rules():
            if not is_sound:
                raise InputError(cause, field=field)

    def _rules(self) -> list[tuple[str, bool, str]]:
        sizes = [size for size, _ in self.qualification_sizes]
        counts = ("low_in_sample", "low_run", "breaks_in_sample", "break_run", "escalate_days")
        limits = ("fb", "ft", "e", "cusum_reference", "cusum_limit", "min_e", "retest_mean")
        positive = (*limits, "qualification_mean", "sample_size", "retest_size", *counts)
        under_reference = "The minimum E must be under the CUSUM reference; they look reversed."
        return [
            *(
                (name, getattr(self, name) > 0, "This must be greater than zero.")
                for name in (*positive, *_DECIMALS)
            ),
            *(
                (name, getattr(self, name) <= MAX_E, f"This can't be over {MAX_E:,} psi.")
                for name in (*limits, "qualification_mean")
            ),
            *(
                (name, getattr(self, name) <= MAX_PIECES, f"The most is {MAX_PIECES} pieces.")
                for name in ("sample_size", "retest_size")
            ),
            *(
                (name, 1 <= getattr(self, name) <= 10, "Give 1 to 10 times the design stress.")
                for name in ("bending_factor", "tension_factor")
            ),
            ("cov", self.cov < 1, "The COV must be under 100 %."),
            ("min_e", self.min_e < self.cusum_reference, under_reference),
            ("min_e", self.min_e < self.e, "The minimum E must be under the grade's E."),
            ("cusum_limit", self.cusum_limit < self.e, "The limit must be under the grade's E."),
            *(
                (name, getattr(self, name) > self.min_e, "This mean must be over the minimum E.")
                for name in ("retest_mean", "qualification_mean")
            ),
            *(
                (name, getattr(self, name) <= self.sample_size, "A sample has fewer pieces.")
                for name in ("low_in_sample", "breaks_in_sample")
            ),
            *(
                (
                    name,
                    0 <= getattr(self, name) < self.retest_size,
                    "This must be zero or more, and fewer than the retest's pieces.",
                )
                for name in ("retest_low", "retest_breaks")
            ),
            (
                "qualification_sizes",
                bool(sizes)
                and sizes == sorted(set(sizes))
                and all(0 <= most < size <= MAX_PIECES for size, most in self.qualification_sizes),
                f"List rising sizes up to {MAX_PIECES}, each with fewer failures than pieces.",
            ),
            (
                "sampling_hours",
                self.sampling_hours is None or 1 <= self.sampling_hours <= 24,
                "The interval must be 1 to 24 hours.",
            ),
            (
                "escalate_episodes",
                self.escalate_episodes is None or self.escalate_episodes >= 2,
                "Escalation needs two episodes or more.",
            ),
        ]

    def proof_stress(self, mode: Mode) -> Fraction:
        if mode == Mode.TENSION:
            return Fraction(self.tension_factor) * self.ft
        return Fraction(self.bending_factor) * self.fb

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {name: f"{getattr(self, name):f}" for name in _DECIMALS}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        values = dict(stored)
        values.update({name: Decimal(stored[name]) for name in _DECIMALS})
        values["qualification_sizes"] = tuple(map(tuple, stored["qualification_sizes"]))
        for name in ("on_setting_change", "on_failed_calibration"):
            values[name] = Response(stored[name])
        return cls(**values)


@cache
def solve_cusum_limit(e: int, reference: int, cov: Decimal, sample_size: int) -> int:
    """The limit, to 1,000 psi, for one chance signal in 150 samples of lumber at grade E."""
    if min(e, sample_size) <= 0 or cov <= 0:
        raise InputError("E, its COV and the sample size must be greater than zero.")
    standard_error = float(cov) * e / math.sqrt(sample_size)
    h = cusum_limit((e - reference) / standard_error, _RUN_LENGTH)
    return round(h * standard_error / 1000) * 1000


def default_plan(grade: Grade, size: str = "2x4") -> Plan:
    """InGrade's own default. It follows common practice, and is no agency's manual."""
    is_mel = grade.system == System.MEL
    cov = Decimal("0.15" if is_mel else "0.11")
    return Plan(
        fb=grade.fb,
        ft=grade.ft,
        e=grade.e,
        cov=cov,
        span=21 * dressed_size(size)[1],
        cusum_reference=grade.e - _ALLOWANCE,
        cusum_limit=solve_cusum_limit(grade.e, grade.e - _ALLOWANCE, cov, 5),
        min_e=math.ceil(Decimal("0.75" if is_mel else "0.82") * grade.e),
        retest_mean=grade.e - _ALLOWANCE,
        qualification_mean=grade.e,
        tension_daily=is_mel,
    )
