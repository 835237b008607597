"""Machine grades."""

import re
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from ingrade.standards.errors import InputError

HANDBOOK = "Wood Handbook ch. 6"
# From a design stress to the 5th-percentile strength that it needs: load duration and safety.
STRENGTH_FACTOR = Fraction("2.1")


class System(StrEnum):
    MSR = "msr"
    MEL = "mel"


@dataclass(frozen=True)
class Grade:
    """A grade's design values, in psi."""

    name: str
    system: System
    fb: int
    e: int
    ft: int
    fc: int


# Wood Handbook (1999), Table 6-4.
GRADES = (
    Grade("1350f-1.3E", System.MSR, 1350, 1_300_000, 750, 1600),
    Grade("1450f-1.3E", System.MSR, 1450, 1_300_000, 800, 1625),
    Grade("1650f-1.5E", System.MSR, 1650, 1_500_000, 1020, 1700),
    Grade("1800f-1.6E", System.MSR, 1800, 1_600_000, 1175, 1750),
    Grade("1950f-1.7E", System.MSR, 1950, 1_700_000, 1375, 1800),
    Grade("2100f-1.8E", System.MSR, 2100, 1_800_000, 1575, 1875),
    Grade("2250f-1.9E", System.MSR, 2250, 1_900_000, 1750, 1925),
    Grade("2400f-2.0E", System.MSR, 2400, 2_000_000, 1925, 1975),
    Grade("2550f-2.1E", System.MSR, 2550, 2_100_000, 2050, 2025),
    Grade("2700f-2.2E", System.MSR, 2700, 2_200_000, 2150, 2100),
    Grade("2850f-2.3E", System.MSR, 2850, 2_300_000, 2300, 2150),
    Grade("M-10", System.MEL, 1400, 1_200_000, 800, 1600),
    Grade("M-11", System.MEL, 1550, 1_500_000, 850, 1675),
    Grade("M-14", System.MEL, 1800, 1_700_000, 1000, 1750),
    Grade("M-19", System.MEL, 2000, 1_600_000, 1300, 1825),
    Grade("M-21", System.MEL, 2300, 1_900_000, 1400, 1950),
    Grade("M-23", System.MEL, 2400, 1_800_000, 1900, 1975),
    Grade("M-24", System.MEL, 2700, 1_900_000, 1800, 2100),
)

_MSR_NAME = re.compile(r"(\d{3,4})fb?(\d(?:\.\d{1,2})?)e")


def _spelling(name: str) -> str:
    return re.sub(r"[\s/_\u2010-\u2015-]", "", name.lower()).replace(",", ".")


def parse_msr_name(name: str) -> tuple[int, int] | None:
    """Fb and E in psi from a name such as `1650f-1.5E` or `1650Fb 1.5E`."""
    match = _MSR_NAME.fullmatch(_spelling(name))
    return (int(match[1]), round(float(match[2]) * 100) * 10_000) if match else None


def same_grade(one: str, other: str) -> bool:
    return (parse_msr_name(one) or _spelling(one)) == (parse_msr_name(other) or _spelling(other))


def find_grade(name: str) -> Grade:
    """A grade of Table 6-4, however its name is spelled."""
    for grade in GRADES:
        if same_grade(grade.name, name):
            return grade
    known = ", ".join(grade.name for grade in GRADES)
    raise InputError(f"The grade {name!r} is unknown. Built in: {known}.", field="grade")
