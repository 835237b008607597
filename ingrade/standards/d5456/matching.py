"""Matched sets, which tie routine QC tests to the qualification (6.5.1.1 to 6.5.2.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

from ingrade.standards.d5456._numbers import at_least, cov_of
from ingrade.standards.d5456.checks import Check, check
from ingrade.standards.d5456.series import Method, Series, pooled
from ingrade.standards.steps import Step

LEAST_MATCHED = 78


@dataclass(frozen=True)
class Matching:
    """`cov` and `size` are of the QC set. All apply only if its conditions differ."""

    differs: bool
    ratio: float
    cov: float | None
    size: float | None
    step: Step


def _clause(method: Method) -> str:
    return "6.5.1.1" if method == Method.BENDING else "6.5.2.1"


def _difference(base: Sequence[Series], matched: Sequence[Series]) -> tuple[bool, str]:
    resized = base[0].shape != matched[0].shape
    words = f"The size {'differs' if resized else 'is the same'}"
    ours, theirs = pooled(base, "moisture"), pooled(matched, "moisture")
    if not (len(ours) and len(theirs)):
        return True, f"{words}, and the moisture is unknown"
    gap = abs(float(ours.mean() - theirs.mean()))
    return resized or at_least(gap, 1), f"{words}, and the moisture is {gap:.2f} points apart"


def match(base: Sequence[Series], matched: Sequence[Series], column: str) -> Matching:
    differs, _ = _difference(base, matched)
    ours, theirs = pooled(base, column), pooled(matched, column)
    means = {"qualification mean": float(ours.mean()), "QC mean": float(theirs.mean())}
    ratio = float(ours.mean() / theirs.mean()) if differs else 1.0
    formula = "qualification mean / QC mean" if differs else "1, as the conditions don't differ"
    step = Step(
        "Ratio for QC results", f"D5456 {_clause(base[0].method)}", means, ratio, "", formula
    )
    if not differs:
        return Matching(False, ratio, None, None, step)
    return Matching(True, ratio, cov_of(theirs) if len(theirs) > 1 else None, matched[0].size, step)


def matching_check(base: Sequence[Series], matched: Sequence[Series], declared: bool) -> Check:
    """`declared` says that QC will test conditioned specimens of the qualification's size."""
    method, title = base[0].method, "Matched QC set"
    if not matched:
        detail = "None is needed: QC is declared to test at the same size and moisture."
        if not declared:
            detail = "Add one, or declare that QC will test at the same size and moisture."
        return check(title, _clause(method), declared, detail)
    differs, words = _difference(base, matched)
    if not differs:
        return check(title, _clause(method), True, f"{words}, so no ratio applies.")
    n, other = (len(pooled(series, method.columns[0])) for series in (base, matched))
    detail = f"{words}. The sets have {n} and {other} pieces, and must be equal and at least 78."
    return check(title, _clause(method), n == other >= LEAST_MATCHED, detail)
