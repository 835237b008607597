"""Strength ratios from the failure codes of D4761 (D1990 Note 4; GTR-126 Appendix 2)."""

import re

from ingrade.standards.errors import InputError

_CLEAR = (0, 10)  # didn't fail; failed in clear wood
_SLOPE = 51
UNMEASURED_SLOPE = (_SLOPE, 0)  # no grain runs at 1 in 0
_EDGE_KNOTS = (11, 12, 13, 17, 18, 19, 34)
_CENTRE_KNOTS = (14, 15, 16, 20)
_IN_PERCENT = (11, 12, 13, 20, 34)  # the other knots are in sixteenths of an inch
# From this run of the slope up: a and b.
_SLOPE_LINES = ((18, -50.0, 7.5), (12, 36.3, 2.7), (8, 21.0, 4.0), (0, 1.0, 6.5))
_CODE = re.compile(r"([0-9]{2})(?:\s*[-\u2013\u2212 ]?\s*([0-9]{2}))?")
# InGrade's own way to write a combination knot's largest edge knot, as a narrow face knot.
_WITH_EDGE_KNOT = re.compile(r"(20.+?)\s*/\s*(1[123].+)")


def parse_failure_code(code: str) -> tuple[int, int]:
    """The characteristic and its extent; of `20-41/11-25`, the first."""
    return _parse(_parts(code)[0])


def _parts(code: str) -> tuple[str, ...]:
    both = _WITH_EDGE_KNOT.fullmatch(code.strip())
    if both and _parse(both[2])[1] > _parse(both[1])[1]:
        raise InputError(
            f"The failure code {code!r} has an edge knot larger than its whole combination "
            "(D1990 8.2.2).",
            field="failure_code",
        )
    return both.groups() if both else (code,)


def _parse(code: str) -> tuple[int, int]:
    if code.strip() == "0":  # as a spreadsheet keeps 00
        return 0, 0
    match = _CODE.fullmatch(code.strip())
    if not match or (match[2] is None and int(match[1]) in (_SLOPE, *_EDGE_KNOTS, *_CENTRE_KNOTS)):
        raise InputError(
            f"The failure code {code!r} isn't of the form 17-08 or 20-41/11-25 (D1990 8.2.1).",
            field="failure_code",
        )
    return int(match[1]), int(match[2] or 0)


def strength_ratio(code: str, width: float) -> float | None:
    """In percent, for a code such as `17-08` and the wide face in inches.

    None for a characteristic that has no formula, such as local slope of grain. A combination
    knot with its largest edge knot, as in `20-41/11-25`, has the smaller ratio of the two (8.2.2).
    """
    if len(parts := _parts(code)) > 1:
        return min(strength_ratio(part, width) or 0.0 for part in parts)
    kind, extent = _parse(code)
    if kind in _CLEAR:
        return 100.0
    if kind == _SLOPE:
        run = min(extent, 20)
        return next(a + b * run for start, a, b in _SLOPE_LINES if run >= start)
    if kind not in _EDGE_KNOTS + _CENTRE_KNOTS:
        return None
    if not 0 < width <= 12:
        raise InputError(
            f"The knot formulas cover faces up to 12 in., not {width:g} (GTR-126 Appendix 2).",
            field="width",
        )
    knot = width * extent / 100 if kind in _IN_PERCENT else extent / 16
    if knot > width:
        raise InputError(
            f"The failure code {code} is a knot of {knot:g} in., wider than the "
            f"{width:g} in. face (GTR-126 Appendix 2).",
            field="failure_code",
        )
    divisor = wide_face_divisor(width)
    return knot_percent(knot, width, divisor, at_edge=kind in _EDGE_KNOTS)


def wide_face_divisor(width: float) -> float:
    return width + (3 / 8 if width < 6 else 1 / 2)


def knot_percent(knot: float, face: float, divisor: float, *, at_edge: bool = False) -> float:
    """Under 45 % the face replaces the divisor, if it is less: a larger knot never rates higher."""
    power = 2 if at_edge else 1
    ratio = 100 * max(0, 1 - (knot - 1 / 24) / divisor) ** power
    if ratio < 45:
        ratio = 100 * max(0, 1 - (knot - 1 / 24) / min(face, divisor)) ** power
    return min(ratio, 100.0)


def formula_of(code: str) -> str:
    """Of a code that gives a ratio under 100."""
    if len(parts := _parts(code)) > 1:
        return f"the smaller (D1990 8.2.2) of {'; and '.join(map(formula_of, parts))}"
    kind, extent = _parse(code)
    if kind == _SLOPE:
        a, b = next((a, b) for start, a, b in _SLOPE_LINES if extent >= start)
        return f"{a:g} + {b:g} Y, for a slope of 1 in Y"
    knot = f"{extent} % of h" if kind in _IN_PERCENT else f"{extent}/16"
    return (
        f"100 (1 - (k - 1/24) / D){'²' * (kind in _EDGE_KNOTS)}, with k = {knot}; D is the width h "
        "+ 3/8 (+ 1/2 from 6 in.), or h if that gives under 45"
    )
