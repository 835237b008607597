"""What a derivation gives. Design values are keyed `fb`, `ft`, `fc` and `e`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from ingrade.standards.d1990._findings import Floats, warnings_of
from ingrade.standards.d1990._plain import plain
from ingrade.standards.d1990.allowable import DesignValue
from ingrade.standards.d1990.data_checks import DataCheck
from ingrade.standards.d1990.grouping import Grouping
from ingrade.standards.d1990.names import DESIGN_NAMES, Grade
from ingrade.standards.d1990.options import DerivationOptions, ExistingGroup
from ingrade.standards.d1990.screening import Screening
from ingrade.standards.statistics import Histogram, Summary
from ingrade.standards.steps import Diagnostic, Step


@dataclass(frozen=True)
class CellResult:
    """The statistics are at 73 °F and 15 % moisture, at the tested size (GTR-126 D.7).

    `steps` has a worked example of each adjustment.
    """

    name: str
    species: str
    grade: Grade
    size: str
    property: str
    gqi: float | None
    gqi_factor: float
    summary: Summary
    histogram: Histogram | None
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Characteristic:
    """One grade's value of one property, in psi, after grouping and the data checks.

    `sizes` are those that the tests support, or None for all. `summary` is of the pieces that
    set the value, at the characteristic size. `steps` lead from them to `value`.
    """

    value: float
    basis: Literal["tested", "estimated", "modelled", "existing group"]
    governed_by: str
    sizes: tuple[str, ...] | None
    steps: tuple[Step, ...]
    summary: Summary | None = None
    histogram: Histogram | None = None
    grouping: Grouping | None = None
    checks: tuple[DataCheck, ...] = ()


@dataclass(frozen=True, eq=False)
class Derivation:
    """What the tests don't support is absent from `characteristic` and the design values.

    `design_values` are at the sizes at which grades are published, and `by_size` at each size
    that may be claimed. `pieces` has columns in the order of the data set: for each property
    its value after each adjustment (`mor_tested`, ..., `mor_size`), then `strength_ratio`,
    `moisture`, and `width` and `thickness` at 15 %. `steps` are those before the adjustments.
    """

    version: str
    options: DerivationOptions
    screening: Screening
    steps: tuple[Step, ...]
    cells: tuple[CellResult, ...]
    characteristic: Mapping[Grade, Mapping[str, Characteristic]]
    design_values: Mapping[Grade, Mapping[str, DesignValue]]
    by_size: Mapping[Grade, Mapping[str, Mapping[str, DesignValue]]]
    diagnostics: tuple[Diagnostic, ...]
    pieces: Mapping[str, Floats]

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)

    def stated(self) -> list[tuple[Grade, str, str]]:
        """Each design value's grade, size and name: as published, or else in the sizes tested."""
        return [
            (grade, size, DESIGN_NAMES[name])
            for grade, own in self.characteristic.items()
            for name, value in own.items()
            for size in value.sizes or [self.design_values[grade][DESIGN_NAMES[name]].size]
        ]

    def explain(self, grade: Grade, name: str, size: str | None = None) -> tuple[Step, ...]:
        """Every step from the adjusted pieces to one design value, such as No.2's `fb`."""
        values = self.by_size[grade][size] if size else self.design_values[grade]
        (source,) = (key for key, design in DESIGN_NAMES.items() if design == name)
        return self.characteristic[grade][source].steps + values[name].steps

    @property
    def median_moe(self) -> dict[str, float]:
        """By grade, for a species that is to join this group (D1990 10.2.2)."""
        group = self.options.existing_group
        medians = dict(group.median_moe) if group else {}
        for grade, own in self.characteristic.items():
            moe = own.get("moe")
            if moe and moe.basis == "tested" and moe.summary and moe.summary.median:
                medians[grade] = moe.summary.median.at_least
        return medians

    @property
    def only_sizes(self) -> dict[str, dict[str, list[str]]]:
        """By grade and property, the sizes of each value that doesn't hold for all (7.3)."""
        return {
            grade.value: partial
            for grade, own in self.characteristic.items()
            if (partial := {name: [*found.sizes] for name, found in own.items() if found.sizes})
        }

    def as_group(self, added_species: str = "") -> ExistingGroup:
        values = {
            grade.value: {name: found.value for name, found in own.items()}
            for grade, own in self.characteristic.items()
        }
        return ExistingGroup(values, self.median_moe, added_species, self.only_sizes)

    def as_dict(self, *, pieces: bool = False) -> dict[str, Any]:
        """Ready for `json.dumps`, with null for NaN. The pieces' columns are large, so optional."""
        return {**plain(self if pieces else replace(self, pieces={})), "warnings": [*self.warnings]}
