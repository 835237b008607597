"""The design values that a derivation may claim."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.urls import reverse

from derivation.models import Derivation
from ingrade.standards import d1990
from ingrade.standards.d1990.names import DESIGN_NAMES

SOURCES = {design: name for name, design in DESIGN_NAMES.items()}


def kind_of(name: str) -> str:
    """For `ingrade.ui.figures`, of a property or a design value."""
    return "moe" if name in ("moe", "e") else "stress"


@dataclass(frozen=True)
class Claim:
    """One grade and size."""

    grade: d1990.Grade
    size: str
    values: Mapping[str, d1990.DesignValue]

    @property
    def length(self) -> float:
        return next(iter(self.values.values())).length


def every_claim(found: d1990.Derivation) -> list[Claim]:
    return [
        Claim(grade, size, values)
        for grade, sizes in found.by_size.items()
        for size, values in sizes.items()
    ]


def headline(found: d1990.Derivation) -> list[Claim]:
    """Each grade at the size at which it is published; a partial matrix at the sizes tested."""
    wanted = {(grade, size) for grade, size, _name in found.stated()}
    return [claim for claim in every_claim(found) if (claim.grade, claim.size) in wanted]


def is_partial(found: d1990.Derivation) -> bool:
    return bool(found.only_sizes)


def value_url(derivation: Derivation, grade: str, size: str, name: str) -> str:
    return reverse("derivation:value", args=[derivation.pk, grade, size, name])
