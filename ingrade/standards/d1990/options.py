"""The choices that a derivation rests on. The defaults are those of D1990-19."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from ingrade.standards.d1990._plain import plain
from ingrade.standards.d1990.conditions import Adjustments
from ingrade.standards.d1990.gqi import GqiMethod
from ingrade.standards.d1990.loading import Loading
from ingrade.standards.d1990.meter import Meter
from ingrade.standards.d1990.moisture import MoistureModel
from ingrade.standards.d1990.names import Grade, parse_size, require_property
from ingrade.standards.d1990.temperature import TemperatureModel
from ingrade.standards.errors import InputError


@dataclass(frozen=True)
class ExistingGroup:
    """The group that a species is to join (D1990 10.2.2 and 10.3.2).

    `characteristic` is by grade and then property; its `moe` is the mean. `added_species` names
    the newcomer where the data set holds the group's own pieces too. `only_sizes`, by grade and
    property, has the sizes of the values that a partial matrix gave.
    """

    characteristic: Mapping[str, Mapping[str, float | None]]
    median_moe: Mapping[str, float] = field(default_factory=dict)
    added_species: str = ""
    only_sizes: Mapping[str, Mapping[str, Sequence[str]]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        figures: list[float | None] = [*self.median_moe.values()]
        for values in self.characteristic.values():
            for name, value in values.items():
                require_property(name)
                figures.append(value)
        if unknown := {*self.characteristic, *self.median_moe} - set(Grade):
            raise InputError(f"The group's grade {min(unknown)!r} isn't one of {', '.join(Grade)}.")
        if not all(value is None or 0 < value < math.inf for value in figures):
            raise InputError("The group's characteristic values must be above zero.")
        for grade, own in self.only_sizes.items():
            for name in own:
                self.sizes(grade, name)

    def value(self, grade: Grade, name: str) -> float | None:
        return self.characteristic.get(grade, {}).get(name)

    def sizes(self, grade: str, name: str) -> tuple[str, ...] | None:
        """None is every size."""
        return tuple(map(parse_size, self.only_sizes.get(grade, {}).get(name, ()))) or None


@dataclass(frozen=True)
class DerivationOptions:
    """`normalize` is D1990 A1.2.1; `no1_as_no2` is the other way that Note 17 allows."""

    adjustments: Adjustments = field(default_factory=Adjustments)
    gqi_method: GqiMethod = GqiMethod.D1990
    normalize: bool = False
    no1_as_no2: bool = False
    existing_group: ExistingGroup | None = None

    def as_dict(self) -> dict[str, Any]:
        return dict(plain(self))

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """The reverse of `as_dict`, for repeating a stored derivation."""
        how, group = stored["adjustments"], stored["existing_group"]
        meter = how["meter"]
        if meter:
            pair = meter["coefficients"]
            meter = Meter(meter["four_pin"], (pair[0], pair[1]) if pair else None)
        return cls(
            Adjustments(
                Loading(how["loading"]),
                meter,
                TemperatureModel(how["temperature_model"]),
                MoistureModel(how["moisture_model"]),
            ),
            GqiMethod(stored["gqi_method"]),
            stored["normalize"],
            stored["no1_as_no2"],
            ExistingGroup(**group) if group else None,
        )
