"""A grade's 5th-percentile strength from its accumulated proof loads. InGrade's own method."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from ingrade.standards.charts._numbers import Flags, Floats, require
from ingrade.standards.msr._unrecorded_breaks import refit
from ingrade.standards.msr.grades import HANDBOOK, STRENGTH_FACTOR
from ingrade.standards.msr.plan import Mode, Plan
from ingrade.standards.msr.samples import MISSING, Samples, judge_pieces
from ingrade.standards.statistics import (
    WeibullFit,
    fit_weibull,
    share_below_bound,
    weibull_lower_bound,
)
from ingrade.standards.steps import OURS, Step

_SHARE = 0.05
_FEWEST = 28  # with fewer pieces, not even a clean record bounds the 5th percentile


class Finding(StrEnum):
    MEETS = "meets"
    UNPROVEN = "unproven"
    UNDER = "under"


@dataclass(frozen=True)
class Strength:
    """Stresses are in psi. With no `fit`, the finding rests on the count of breaks."""

    finding: Finding
    text: str
    notes: tuple[str, ...]
    required: float  # 2.1 Fb, or 2.1 Ft
    pieces: int
    breaks: int
    unrecorded: int  # breaks with no breaking stress
    fit: WeibullFit | None
    p05: float | None
    lower_bound: float | None
    share_weaker: float | None  # than `required`, or than the proof stress if that is lower
    share_bound: float | None
    steps: tuple[Step, ...]


def estimate_strength(
    samples: Samples,
    plan: Plan,
    mode: Mode = Mode.BENDING,
    *,
    earlier: Iterable[tuple[Samples, Plan]] = (),
    confidence: float = 0.75,
) -> Strength:
    """From every proof-loaded piece given. `earlier` has those tested under other plans."""
    require(0.5 < confidence < 1, "confidence", "The confidence must lie between 50 and 100 %.")
    design, symbol = (plan.ft, "Ft") if mode == Mode.TENSION else (plan.fb, "Fb")
    required = float(STRENGTH_FACTOR * design)
    parts = [_pieces(*part, mode) for part in (*earlier, (samples, plan))]
    stress, broke, recorded, proof = (np.concatenate(part) for part in zip(*parts, strict=True))
    unrecorded = broke & ~recorded

    known = stress[~unrecorded], broke[~unrecorded]
    fit, bound = fit_weibull(*known), None
    if fit and unrecorded.any():
        fit, bound = refit(fit, *known, stress[unrecorded], confidence)
    elif fit:
        bound = weibull_lower_bound(*known, confidence=confidence)

    level = min(required, float(plan.proof_stress(mode)))
    weaker = broke & (unrecorded | (stress < level))
    # Pieces meant for a lighter load would be counted only when they broke.
    counted = (proof >= level) & (weaker | (stress >= math.floor(level)))
    n, failures = int(counted.sum()), int((counted & weaker).sum())
    share, share_bound = (
        (failures / n, share_below_bound(failures, n, confidence)) if n else (None, None)
    )

    too_many = n >= _FEWEST and failures > _SHARE * n
    sure, target = f"{100 * confidence:g} % confidence", f"2.1 {symbol}"
    notes = []
    if fit and bound:
        meets, under = bound >= required and len(stress) >= _FEWEST, fit.p05 < required
        basis = (
            f"It is estimated at {_percent(fit.p05 / required)} of that, "
            f"and is at least {_percent(bound / required)} with {sure}."
        )
        if fit.p05 > stress.max():
            notes.append("The estimate is above any stress applied, so it is an extrapolation.")
        if meets and too_many:
            meets = False
            notes.append(f"Yet {failures:,} of {n:,} pieces broke early, so the fit is in doubt.")
    else:
        meets, under = level == required and (share_bound or 1) <= _SHARE, too_many
        basis = "No piece has been fully proof-loaded."
        if share_bound:
            basis = (
                f"{failures:,} of {n:,} pieces broke under "
                f"{target if level == required else 'the proof stress'}. With {sure} the true "
                f"share is at most {100 * share_bound:.1f} %, and 5 % is allowed."
            )
        notes.append(_why_no_fit(int(broke.sum()), int(unrecorded.sum())))
    if fit and unrecorded.any():
        notes.append(
            f"Breaks with no breaking load ({unrecorded.sum():,}) count as somewhere under the "
            "proof stress."
        )
    if level < required:
        notes.append(f"The plan's proof stress is under {target}, so no count can prove the grade.")

    finding = Finding.MEETS if meets else Finding.UNDER if under else Finding.UNPROVEN
    verb = "meets" if meets else "appears to be under" if under else "is not yet shown to meet"
    counts = {"pieces": len(stress), "breaks": int(broke.sum())}
    shape = {"shape": fit.shape, "scale": fit.scale} if fit else {}
    p05 = fit.p05 if fit else None
    return Strength(
        finding=finding,
        text=f"The 5th-percentile {mode} strength {verb} {target}. {basis}",
        notes=tuple(notes),
        required=required,
        pieces=len(stress),
        breaks=int(broke.sum()),
        unrecorded=int(unrecorded.sum()),
        fit=fit,
        p05=p05,
        lower_bound=bound,
        share_weaker=share,
        share_bound=share_bound,
        steps=(
            Step("Strength needed", HANDBOOK, {symbol: design}, required, "psi", target),
            Step("Censored Weibull 5th percentile", OURS, counts | shape, p05, "psi"),
            Step("Its likelihood-ratio bound", OURS, {"confidence": confidence}, bound, "psi"),
            Step("Binomial bound on the share", OURS, {"n": n, "weaker": failures}, share_bound),
        ),
    )


def _pieces(samples: Samples, plan: Plan, mode: Mode) -> tuple[Floats, Flags, Flags, Floats]:
    """Each piece's stress, whether it broke, whether the stress was recorded, and its proof."""
    tension = np.repeat(samples.tension, np.diff(samples.starts))
    kept = (tension == (mode == Mode.TENSION)) & (samples.broke != MISSING)
    proof = float(plan.proof_stress(mode))
    broke, recorded = samples.broke[kept] == 1, samples.stress[kept] > 0
    stress = np.where(recorded, samples.stress[kept], proof)
    if len(stress) and np.median(stress) <= 1.05 * proof:
        # Testers log the proof load itself against a piece that broke on the way to it.
        recorded &= ~(judge_pieces(samples, plan)[1][kept] & (stress >= math.floor(proof)))
    return stress, broke, recorded, np.full(len(stress), proof)


def _why_no_fit(breaks: int, unrecorded: int) -> str:
    if breaks < 3:
        return "With under three breaks no Weibull can be fitted, so the breaks are only counted."
    if breaks - unrecorded < 3:
        return (
            "A Weibull can't be identified without the loads at which pieces broke. Record the "
            f"breaking load: three are needed, and there are {breaks - unrecorded}."
        )
    return "A Weibull can't be identified: every recorded break is at the highest stress applied."


def _percent(ratio: float) -> str:
    """Rounded down, so that a figure just short never reads as 100 %."""
    return f"{math.floor(100 * ratio)} %"
