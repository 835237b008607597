"""Published values beside those of a reassessment."""

from dataclasses import dataclass

from derivation.claims import headline
from derivation.models import Derivation
from ingrade.standards.d1990 import Grade, Target
from ingrade.standards.d1990.names import DESIGN_NAMES, PROPERTIES, by_width
from monitoring.figures import kind_of
from monitoring.models import Baseline

_TESTED = {design: name for name, design in DESIGN_NAMES.items()}


@dataclass(frozen=True)
class Value:
    """A value that one side doesn't state is None."""

    target: Target
    old: float | None
    new: float | None = None

    @property
    def place(self) -> tuple[str, str]:
        return self.target.grade.value, self.target.size

    @property
    def name(self) -> str:
        return DESIGN_NAMES[self.target.property].capitalize()

    @property
    def kind(self) -> str:
        return kind_of(self.target.property)

    @property
    def change(self) -> float | None:
        return self.new / self.old - 1 if self.old and self.new is not None else None


def values_of(derivation: Derivation) -> dict[str, float]:
    return {
        str(Target(claim.grade, claim.size, _TESTED[name])): value.value
        for claim in headline(derivation.result.found)
        for name, value in claim.values.items()
    }


def published_values(baseline: Baseline) -> list[Value]:
    return sorted((Value(*pair) for pair in baseline.published().items()), key=_place)


def side_by_side(baseline: Baseline, derivation: Derivation) -> list[Value]:
    old, by_size = baseline.published(), derivation.result.found.by_size

    def new(target: Target) -> float | None:
        found = (
            by_size.get(target.grade, {}).get(target.size, {}).get(DESIGN_NAMES[target.property])
        )
        return found.value if found else None

    targets = {*old, *map(Target.parse, values_of(derivation))}
    return sorted((Value(target, old.get(target), new(target)) for target in targets), key=_place)


def _place(value: Value) -> tuple[int, tuple[float, float], int]:
    grade, size, name = value.target
    return [*Grade].index(grade), by_width(size), PROPERTIES.index(name)
