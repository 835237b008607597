"""The grades, sizes and properties that D1990 speaks of, read from what people type."""

import re
from enum import StrEnum
from functools import cache

from ingrade.standards.errors import InputError
from ingrade.standards.sizes import dressed_size

STRENGTHS = ("mor", "uts", "ucs")
PROPERTIES = (*STRENGTHS, "moe")
DESIGN_NAMES = {"mor": "fb", "uts": "ft", "ucs": "fc", "moe": "e"}


class Grade(StrEnum):
    SS = "SS"
    NO_1 = "No.1"
    NO_2 = "No.2"
    NO_3 = "No.3"
    STUD = "Stud"
    CONSTRUCTION = "Construction"
    STANDARD = "Standard"
    UTILITY = "Utility"


_SPELLINGS = {
    Grade.SS: "ss|sel(ect)?(str(uct(ural)?)?)?",
    Grade.NO_1: "(no|n|num|number)?1",
    Grade.NO_2: "(no|n|num|number)?2",
    Grade.NO_3: "(no|n|num|number)?3",
    Grade.STUD: "stud",
    Grade.CONSTRUCTION: "cons(t(r|ruction)?)?",
    Grade.STANDARD: "stan(d(ard)?)?|std",
    Grade.UTILITY: "util(ity)?",
}
_NOMINAL = (2, 3, 4, 5, 6, 8, 10, 12, 14, 16)
_FROM_MM = dict(zip((38, 64, 89, 114, 140, 184, 235, 286, 337, 387), _NOMINAL, strict=True))


def parse_grade(text: str) -> Grade:
    """The grade that `No. 2`, `#2`, `Select Structural` and the like stand for."""
    # A leading minus stays: -1 stands for a missing value, not for No.1.
    letters = re.sub(r"[\s.#_°º]|(?<!^)-", "", text.lower().strip())
    for grade, pattern in _SPELLINGS.items():
        if re.fullmatch(pattern, letters):
            return grade
    raise InputError(
        f"The grade {text!r} is unknown. The grade model (D1990 11.1) has {', '.join(Grade)}.",
        field="grade",
    )


def parse_size(text: str) -> str:
    """The nominal size, as `2x4`, of `2 X 4`, `2 by 4`, `38x89` and the like."""
    match = re.fullmatch(r"(\d{1,3})(?:x|×|\*|by)(\d{1,3})", re.sub(r'\s|"|mm', "", text.lower()))
    sides = [int(side) for side in match.groups()] if match else [0, 0]
    if all(side in _FROM_MM for side in sides):
        sides = [_FROM_MM[side] for side in sides]
    thickness, width = sides
    if thickness not in (2, 3, 4) or width not in _NOMINAL or width < thickness:
        raise InputError(
            f"The size {text!r} isn't a nominal size of dimension lumber, such as 2x4 (D1990 1.4).",
            field="size",
        )
    return f"{thickness}x{width}"


@cache
def dressed_width(size: str) -> float:
    return float(dressed_size(size)[1])


@cache
def dressed_thickness(size: str) -> float:
    return float(dressed_size(size)[0])


_NOMINAL_OF = {dressed_width(f"2x{nominal}"): nominal for nominal in _NOMINAL}


def nominal_size(width: float, thickness: float = 1.5) -> str:
    """The size whose dressed width is within 1/2 in. of the one measured.

    It is 2 in. thick unless the thickness is near that of 3 or 4 in. lumber, so that a slip in
    typing a thickness doesn't make a new cell.
    """
    nearest = min(_NOMINAL_OF, key=lambda dressed: abs(dressed - width))
    if not abs(nearest - width) < 0.5:
        raise InputError(
            f"A width of {width:g} in. is no size of dimension lumber (D1990 1.4).", field="width"
        )
    thick = next((_NOMINAL_OF[side] for side in (2.5, 3.5) if abs(side - thickness) < 0.25), 2)
    return parse_size(f"{thick}x{_NOMINAL_OF[nearest]}")


def by_width(size: str) -> tuple[float, float]:
    """A key for sorting sizes."""
    return dressed_width(size), dressed_thickness(size)


def require_property(name: str) -> None:
    if name not in PROPERTIES:
        raise InputError(
            f"The property {name!r} is unknown. D1990 covers {', '.join(PROPERTIES)}.",
            field="property",
        )
