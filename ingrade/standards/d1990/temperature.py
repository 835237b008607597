"""Properties at another temperature (D1990 8.3.2, by the models of GTR-126 D.5)."""

from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Floats
from ingrade.standards.d1990.names import Grade
from ingrade.standards.errors import InputError

STANDARD_TEMPERATURE = 73.0
COLD = 46.0  # below this, cold lumber tests stronger


class TemperatureModel(StrEnum):
    D1990 = "d1990"
    # For MOE only. InGrade's stand-in for the model of GTR-126 Appendix 1.
    HANDBOOK = "handbook"


MODEL_RANGES = {TemperatureModel.D1990: (-10, 90), TemperatureModel.HANDBOOK: (0, 150)}


def adjust_for_temperature(
    property: str,
    values: ArrayLike,
    temperature: ArrayLike,
    moisture: ArrayLike,
    target: ArrayLike = STANDARD_TEMPERATURE,
    *,
    grade: Grade | None = None,
    model: TemperatureModel = TemperatureModel.D1990,
) -> Floats:
    """MOR or MOE at another temperature, in °F. Select Structural's MOR moves 60 % as far."""
    if property not in ("mor", "moe"):
        raise InputError(f"GTR-126 D.5 has no temperature model for {property.upper()}.")
    wetness = np.clip((np.asarray(moisture, dtype=np.float64) - 12) / 11, 0, 1)

    def factor(fahrenheit: ArrayLike) -> Floats:
        # The model has small jumps, so 45 °F by way of °C must not land a hair under 45.
        t = np.asarray(fahrenheit, dtype=np.float64).round(6)
        if property == "mor":
            green = _when_below(46, t, 56.8904 - 1.56207 * t + 0.007154281 * t**2)
            dry, green = np.zeros_like(t), green * (0.6 if grade == Grade.SS else 1)
        elif model == TemperatureModel.HANDBOOK:
            dry = 7.8553 - 0.1108 * t
            green = np.where(t <= 32, 22.0350 - 0.4578 * t, 13.1215 - 0.1793 * t)
        else:
            dry = _when_below(42, t, 4.843212 - 0.113983 * t)
            green = _when_below(45, t, 27.91398 - 0.613821 * t)
        return np.asarray(1 + (dry + wetness * (green - dry)) / 100)

    return np.asarray(np.asarray(values, dtype=np.float64) * (factor(target) / factor(temperature)))


def formula_of(property: str, grade: Grade | None, model: TemperatureModel) -> str:
    if property == "mor":
        share = "0.6 × " * (grade == Grade.SS)
        dry, green = "0", f"{share}(56.8904 - 1.56207 T + 0.007154281 T²) under 46 °F"
    elif model == TemperatureModel.HANDBOOK:
        return (
            "value × (100 + change at 73 °F) / (100 + change at T), the change interpolated from "
            "7.8553 - 0.1108 T at 12 % moisture to 22.0350 - 0.4578 T (over 32 °F, "
            "13.1215 - 0.1793 T) at 23 %"
        )
    else:
        dry, green = "4.843212 - 0.113983 T under 42 °F", "27.91398 - 0.613821 T under 45 °F"
    return (
        f"value / (1 + change / 100), the change interpolated from {dry} at 12 % moisture "
        f"to {green} at 23 %"
    )


def _when_below(limit: float, t: Floats, percent: Floats) -> Floats:
    return np.where(t >= limit, 0, np.maximum(percent, 0))  # an unknown temperature stays NaN
