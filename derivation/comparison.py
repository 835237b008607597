"""Two derivations' values, side by side."""

from dataclasses import dataclass

from derivation.claims import SOURCES, headline
from derivation.models import Derivation
from ingrade.standards.d1990 import Grade
from ingrade.standards.d1990.names import PROPERTIES, by_width


@dataclass(frozen=True)
class Change:
    """A value that one of the two doesn't claim is None."""

    grade: Grade
    size: str
    name: str
    old: float | None
    new: float | None

    @property
    def fraction(self) -> float | None:
        return self.new / self.old - 1 if self.old and self.new is not None else None


def changes(old: Derivation, new: Derivation) -> list[Change]:
    """The design values, changed or not, at each size that either one is stated at."""
    both = [old.result.found, new.result.found]
    places = {(claim.grade, claim.size) for found in both for claim in headline(found)}
    rows = []
    for grade, size in sorted(places, key=lambda at: ([*Grade].index(at[0]), by_width(at[1]))):
        sides = [found.by_size.get(grade, {}).get(size, {}) for found in both]
        for name in SOURCES:
            before, after = (side[name].value if name in side else None for side in sides)
            if (before, after) != (None, None):
                rows.append(Change(grade, size, name, before, after))
    return rows


def characteristic_changes(old: Derivation, new: Derivation) -> list[Change]:
    """These move before rounding lets a design value show it."""
    both = [old.characteristic, new.characteristic]
    rows = []
    for grade in Grade:
        for name in PROPERTIES:
            before, after = (side.get(grade, {}).get(name) for side in both)
            if before or after:
                rows.append(Change(grade, "", name, before, after))
    return rows
