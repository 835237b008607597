"""The cumulative evaluation of one design value (10.6)."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d5456._numbers import at_least
from ingrade.standards.d5456.characteristic import Characteristic, characteristic_value
from ingrade.standards.d5456.design_value import DesignValue, publishable
from ingrade.standards.d5456.names import Distribution
from ingrade.standards.d5456.size import single_size_m
from ingrade.standards.d5456.tail import WeakTail, weak_tail
from ingrade.standards.errors import InputError
from ingrade.standards.statistics._arrays import Flags, Floats, floats
from ingrade.standards.steps import Step

COV_RISE = 0.015


class Verdict(StrEnum):
    AFFIRMED = "affirmed"
    REDUCE = "reduce"
    NOT_ENOUGH_DATA = "not_enough_data"

    @property
    def label(self) -> str:
        return "Must be reduced" if self == self.REDUCE else self.replace("_", " ").capitalize()


@dataclass(frozen=True)
class Analysis:
    """`characteristic` is of the adjusted results at `tested_size`; `design_stress` is unrounded
    and at the published size. `recomputed_m` is set when 10.6.3 applies, and `new_m` when it is
    also lower than the m in force, which it then replaces. `weak_tail` is set when the pieces
    contradict the fitted curve on which the value, or its reduction, rests."""

    n: int
    verdict: Verdict
    characteristic: Characteristic
    tested_size: float | None
    design_stress: float | None
    margin: float | None
    reduce_to: float | None
    cov: float | None
    cov_rise: float | None
    recomputed_m: float | None
    new_m: float | None
    weak_tail: WeakTail | None
    steps: tuple[Step, ...]

    @property
    def sentence(self) -> str:
        if self.verdict == Verdict.NOT_ENOUGH_DATA or self.margin is None:
            return f"Not enough data. {self.characteristic.shortfall}"
        gap = abs(100 * self.margin)
        by = "under 0.1" if 0 < gap < 0.1 else f"{gap:.1f}"
        told = f"Must be reduced: the tests fall {by} % short of the published value."
        if self.verdict == Verdict.AFFIRMED:
            told = f"Affirmed, with {by} % to spare."
        return f"{told} {self.weak_tail.sentence}" if self.weak_tail else told


@dataclass(frozen=True)
class Evaluation:
    """`kept` leaves out retests and rejected production; `whole` leaves out nothing."""

    design: DesignValue
    kept: Analysis
    whole: Analysis
    excluded: int
    reject_rate: float | None

    @property
    def verdict(self) -> Verdict:
        return self.kept.verdict

    @property
    def rests_on_exclusions(self) -> bool:
        """Rejecting lots trims the very tail that is estimated, so this must not pass unseen."""
        return self.verdict == Verdict.AFFIRMED and self.whole.verdict != Verdict.AFFIRMED

    @property
    def needs_reason(self) -> bool:
        """Affirmed, but only by the exclusions or by a curve that misses the weak pieces."""
        has_tail = bool(self.kept.weak_tail or self.whole.weak_tail)
        return self.rests_on_exclusions or (self.verdict == Verdict.AFFIRMED and has_tail)

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.kept.steps


def evaluate(
    design: DesignValue,
    results: ArrayLike,
    *,
    sizes: ArrayLike | None = None,
    rejected: ArrayLike | None = None,
    retest: ArrayLike | None = None,
    distribution: Distribution | None = None,
) -> Evaluation:
    """Judge a design value by a period's raw QC results, in psi. NaN is a missing result.

    `sizes` has each specimen's depth or length, or NaN for the usual one. `rejected` and `retest`
    say, for each piece, why it is left out. The reject rate is a share of the routine pieces.
    """
    values = floats(results)
    each = np.full(len(values), np.nan) if sizes is None else floats(sizes)
    if len(each) != len(values):
        raise InputError("`sizes` needs one for each result.", field="sizes")
    each = np.where(np.isnan(each) | (design.size is None), design.specimen_size or 1.0, each)
    present = ~np.isnan(values)
    routine = present & ~_flags(retest, len(values), "retest")
    kept = routine & ~_flags(rejected, len(values), "rejected")
    excluded = int(present.sum() - kept.sum())
    whole = _analyse(design, values[present], each[present], distribution)
    return Evaluation(
        design=design,
        kept=_analyse(design, values[kept], each[kept], distribution) if excluded else whole,
        whole=whole,
        excluded=excluded,
        reject_rate=float((routine & ~kept).sum() / routine.sum()) if routine.any() else None,
    )


def _flags(given: ArrayLike | None, n: int, name: str) -> Flags:
    flags = np.zeros(n, dtype=bool) if given is None else np.asarray(given)
    if flags.shape != (n,) or (n and flags.dtype != bool):
        raise InputError(f"`{name}` needs True or False for each result.", field=name)
    return flags.astype(bool)


def _at_one_size(design: DesignValue, raw: Floats, sizes: Floats) -> tuple[Floats, float | None]:
    """The adjusted results, all taken to the commonest size."""
    if not len(raw) or design.size is None:
        return raw * design.ratio, None
    distinct, which, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    factors = np.array([design.to_reference(size) for size in distinct.tolist()])
    usual = counts.argmax()
    return raw * design.ratio * (factors / factors[usual])[which], float(distinct[usual])


def _analyse(
    design: DesignValue, raw: Floats, sizes: Floats, distribution: Distribution | None
) -> Analysis:
    name, judged = design.property, design
    values, size = _at_one_size(design, raw, sizes)
    found = characteristic_value(name, values, distribution)
    cov, rise, recomputed, new_m = found.cov, None, None, None
    if name.sized_by and cov is not None and design.cov_basis:
        rise = cov - design.cov_basis
        if at_least(cov, design.cov_basis + COV_RISE):
            recomputed = single_size_m(name, cov)
    if recomputed and design.m and recomputed < design.m:
        # Under 1, Eq A1.1 is far outside its range, and such data affirm nothing anyway.
        new_m = max(recomputed, 1.0)
        judged = design.revised(m=new_m)
        if len(np.unique(sizes)) > 1:
            values = _at_one_size(judged, raw, sizes)[0]
            found = characteristic_value(name, values, distribution)

    stress = margin = reduce_to = tail = None
    verdict = Verdict.NOT_ENOUGH_DATA
    if found.value is not None:
        stress = found.value / design.factor * judged.to_reference(size)
        margin = stress / design.value - 1
        if found.enough and at_least(stress, design.value):
            verdict, margin = Verdict.AFFIRMED, max(margin, 0.0)
        elif found.enough:
            verdict, reduce_to = Verdict.REDUCE, publishable(name, stress)
    if found.enough and found.distribution in (Distribution.NORMAL, Distribution.LOGNORMAL):
        tail = weak_tail(values, judged.revised(reduce_to).control_level(size))
    steps = (
        *_ratio_steps(design),
        *found.steps,
        *_spread_steps(design, cov, recomputed),
        *stress_steps(judged, found.value, size, stress),
        *([tail.step] if tail else []),
    )
    tested = design.adjusted_size(size) if size else None
    figures = (stress, margin, reduce_to, cov, rise, recomputed, new_m, tail)
    return Analysis(found.n, verdict, found, tested, *figures, steps)


def _ratio_steps(design: DesignValue) -> list[Step]:
    formula = "each result × qualification mean / matched QC mean"
    step = Step("Ratio to qualification", "D5456 10.4.2.5", {}, design.ratio, formula=formula)
    return [step] if design.ratio != 1 else []


def _spread_steps(design: DesignValue, cov: float | None, m: float | None) -> list[Step]:
    if not (design.property.sized_by and design.cov_basis) or cov is None:
        return []
    inputs = {"COV": cov, "basis": design.cov_basis, "m in force": design.m}
    formula = "after a rise of 0.015 or more, COV^-1.08, or 8 at a low COV; the lower m governs"
    return [Step("Recomputed m", "D5456 10.6.3", inputs, m or "not needed", formula=formula)]


def stress_steps(
    design: DesignValue, value: float | None, size: float | None, stress: float | None
) -> list[Step]:
    if value is None:
        return []
    inputs, steps = {"B": value, "Ca": design.factor}, []
    if design.size:
        sizes = {"tested (in.)": design.adjusted_size(size), "published (in.)": design.size}
        formula = f"(tested / published)^({2 if design.property.sized_by == 'depth' else 1}/m)"
        formula += ", at most 1" * design.single_size
        inputs["K"] = design.to_reference(size)
        given = sizes | {"m": design.m}
        steps.append(Step("Volume factor", "D5456 7.4.1", given, inputs["K"], formula=formula))
    formula = "K B / Ca" if design.size else "B / Ca"
    return [*steps, Step("Design stress", "D5456 7.3, Table 1", inputs, stress, "psi", formula)]
