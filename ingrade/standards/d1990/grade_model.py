"""Characteristic values of untested properties (D1990 9.5) and untested grades (section 11)."""

from ingrade.standards.d1990.names import Grade, require_property
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Step

# Each grade as a * Select Structural + b * No.2, from GTR-126 D.13.
_BENDING = {
    Grade.NO_1: (0.85 / 2, 0.85 / 2, "0.85 (SS + No.2) / 2"),
    Grade.NO_3: (0, 26 / 45, "26/45 No.2"),
    Grade.CONSTRUCTION: (0, 34 / 45, "34/45 No.2"),
    Grade.STANDARD: (0, 19 / 45, "19/45 No.2"),
    Grade.UTILITY: (0, 9 / 45, "9/45 No.2"),
}
_COMPRESSION = {
    Grade.NO_1: (0.95 * 10 / 17, 0.95 * 7 / 17, "0.95 (10/17 (SS - No.2) + No.2)"),
    Grade.NO_3: (0, 30 / 52, "30/52 No.2"),
    Grade.CONSTRUCTION: (4 / 17, 13 / 17, "4/17 (SS - No.2) + No.2"),
    Grade.STANDARD: (0, 46 / 52, "46/52 No.2"),
    Grade.UTILITY: (0, 30 / 52, "30/52 No.2"),
}
_STIFFNESS = {
    Grade.NO_1: (1 / 2, 1 / 2, "(SS + No.2) / 2"),
    Grade.NO_3: (0, 0.8 + 0.2 * 17 / 36, "(0.8 + 0.2 × 17/36) No.2"),
    Grade.CONSTRUCTION: (0, 0.8 + 0.2 * 25 / 36, "(0.8 + 0.2 × 25/36) No.2"),
    Grade.STANDARD: (0, 0.8 + 0.2 * 10 / 36, "(0.8 + 0.2 × 10/36) No.2"),
    Grade.UTILITY: (0, 0.8, "0.8 No.2"),
}
_MODELS = {"mor": _BENDING, "uts": _BENDING, "ucs": _COMPRESSION, "moe": _STIFFNESS}
_ANCHORS = {Grade.SS: (1, 0, "SS"), Grade.NO_2: (0, 1, "No.2")}

# From which property: the clause, where the curve ends, its coefficients, and the ratio beyond.
_TO_COMPRESSION = {
    "mor": ("9.5.2.2", 7200, (1.55, 0.32, 0.022), 0.39),
    "uts": ("9.5.3.2", 5400, (2.40, 0.70, 0.065), 0.52),
}
_RATIOS = {("uts", "mor"): ("9.5.2.1", 0.45), ("mor", "uts"): ("9.5.3.1", 1.2)}


def estimate_property(wanted: str, tested: str, value: float) -> tuple[float, Step]:
    """The characteristic value of one strength from that of MOR or UTS (9.5)."""
    name = tested.upper()
    if (wanted, tested) in _RATIOS:
        clause, ratio = _RATIOS[wanted, tested]
        formula = f"{ratio:g} {name}"
    elif wanted == "ucs" and tested in _TO_COMPRESSION:
        clause, end, (a, b, c), ratio = _TO_COMPRESSION[tested]
        formula = f"{ratio:g} {name}"
        if value <= end:
            ratio = a - b * value / 1000 + c * (value / 1000) ** 2
            formula = f"({a:g} - {b:g} x + {c:g} x²) {name}, x = {name} / 1000"
    else:
        raise InputError(f"{wanted.upper()} can't be estimated from {name} (D1990 9.5).")
    title = f"{wanted.upper()} from {name}"
    return ratio * value, Step(
        title, f"D1990 {clause}", {name: value}, ratio * value, "psi", formula
    )


def model_grade(
    property: str, grade: Grade, select: float, no2: float, *, no1_as_no2: bool = False
) -> tuple[float, Step]:
    """A grade's characteristic value from those of Select Structural and No.2 (11.2).

    `no1_as_no2` takes the other way that Note 17 allows.
    """
    require_property(property)
    like = Grade.NO_3 if grade == Grade.STUD else grade
    if no1_as_no2 and grade == Grade.NO_1:
        like = Grade.NO_2
    a, b, formula = {**_MODELS[property], **_ANCHORS}[like]
    value = a * select + b * no2
    inputs = {"SS": select, "No.2": no2}
    return value, Step(f"{grade} by the grade model", "D1990 11.2", inputs, value, "psi", formula)
