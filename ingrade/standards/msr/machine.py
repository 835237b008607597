"""Checks on the grading machine. The Wood Handbook asks for them; the arithmetic is ours."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from ingrade.standards.errors import InputError


def calibration_error(
    reference: Sequence[Decimal], readings: Sequence[Decimal], *, each: bool = False
) -> Fraction:
    """How far the grader's mean reading lies above the reference's, in percent.

    With `each` it is the worst single reading instead, so that two bars' errors can't cancel.
    """
    if not reference or len(reference) != len(readings):
        raise InputError(
            "Give one reading of the grader for each reference value.", field="readings"
        )
    if any(not value.is_finite() or value <= 0 for value in (*reference, *readings)):
        raise InputError("Every value must be greater than zero.", field="readings")
    if each:
        pairs = zip(reference, readings, strict=True)
        return max((calibration_error([known], [read]) for known, read in pairs), key=abs)
    return 100 * (sum(map(Fraction, readings)) / sum(map(Fraction, reference), Fraction()) - 1)


def calibration_passes(error: Fraction, tolerance: Decimal) -> bool:
    return abs(error) <= Fraction(tolerance)


def setting_moved(values: Sequence[Decimal], tolerance: Decimal) -> bool:
    """Whether a retest at the last of these settings can't speak for lumber graded at another."""
    last = Fraction(values[-1])
    return any(100 * abs(last / Fraction(value) - 1) > Fraction(tolerance) for value in values)
