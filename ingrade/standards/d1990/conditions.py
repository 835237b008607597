"""Taking a cell to standard conditions (D1990 section 8), in the order of GTR-126 D.1 to D.9."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ingrade.standards.d1990 import _geometry
from ingrade.standards.d1990._adjustments import Adjuster
from ingrade.standards.d1990._findings import Flags, Floats, warnings_of
from ingrade.standards.d1990.cells import Cell, Measured
from ingrade.standards.d1990.loading import Loading
from ingrade.standards.d1990.meter import Meter
from ingrade.standards.d1990.moisture import MoistureModel
from ingrade.standards.d1990.temperature import TemperatureModel
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Diagnostic, Step


@dataclass(frozen=True)
class Adjustments:
    """How the tests were run, and the models for MOE. With a `meter`, moisture is its reading."""

    loading: Loading = Loading.THIRD_POINT
    meter: Meter | None = None
    temperature_model: TemperatureModel = TemperatureModel.D1990
    moisture_model: MoistureModel = MoistureModel.D1990


@dataclass(frozen=True, eq=False)
class Standardized:
    """Each array has one entry for each of the cell's pieces, NaN where it had no value.

    `stages` holds the values after each adjustment, in order: `tested`, `loading` (MOE only),
    `gqi`, `temperature`, `moisture` and `size` (strengths only). `steps` works each adjustment
    for the piece that it moves most. `width` and `thickness` are at 15 % moisture. `flagged`
    has the fault of each diagnostic that names pieces, and which of those with a value have it.
    """

    size: str | None
    stages: Mapping[str, Floats]
    moisture: Floats
    width: Floats
    thickness: Floats
    span: Floats
    steps: tuple[Step, ...]
    diagnostics: tuple[Diagnostic, ...]
    flagged: Mapping[Diagnostic, tuple[str, Flags]]

    @property
    def values(self) -> Floats:
        """After the last adjustment."""
        return list(self.stages.values())[-1]

    @property
    def at_tested_size(self) -> Floats:
        return self.stages["moisture"]

    @property
    def warnings(self) -> tuple[str, ...]:
        return warnings_of(self.diagnostics)


def standardize(
    cell: Cell,
    adjustments: Adjustments | None = None,
    *,
    gqi_factor: float = 1.0,
    normalizer: float | None = None,
    to_characteristic_size: bool = True,
) -> Standardized:
    """Adjust to 73 °F, 15 % moisture and 7.25 by 144 in. (D1990 8.3 and 8.4).

    A missing temperature or moisture content skips its step, with a warning. A missing width is
    the dressed one, and a missing bending span 17 times that; tension needs its gauge length.
    """
    how, measured = adjustments or Adjustments(), Measured(cell)
    if not measured.present.any():
        raise InputError(f"The cell has no {cell.property.upper()} values.", field=cell.property)
    if not 0 < gqi_factor <= 1:
        raise InputError("A GQI factor must be above 0 and at most 1 (D1990 8.3.1.2).")
    adjust, values = Adjuster(measured), measured.values
    stages = {"tested": values}
    if cell.property == "moe":
        stages["loading"] = values = _geometry.for_loading(adjust, values, how.loading)
    stages["gqi"] = values = adjust.for_grade_quality(values, gqi_factor)
    if how.meter:
        adjust.read_meter(how.meter)
    stages["temperature"] = values = adjust.for_temperature(values, how.temperature_model)
    stages["moisture"] = values = adjust.for_moisture(values, how.moisture_model, normalizer)
    (width, thickness), span = _geometry.dimensions(adjust), measured.span
    if cell.property != "moe" and to_characteristic_size:
        stages["size"], width, span = _geometry.for_size(adjust, values, width)

    def in_place(column: Floats) -> Floats:
        whole = np.full(len(measured.present), np.nan)
        whole[measured.present] = column
        return whole

    return Standardized(
        size=measured.size,
        stages={name: in_place(column) for name, column in stages.items()},
        moisture=in_place(adjust.moisture),
        width=in_place(width),
        thickness=in_place(thickness),
        span=in_place(span),
        steps=tuple(adjust.steps),
        diagnostics=tuple(adjust.diagnostics),
        flagged=adjust.flagged,
    )
