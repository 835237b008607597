"""ASTM D1990: design values of visually graded lumber from in-grade tests, and their monitoring."""

from ingrade.standards.d1990.cells import Cell
from ingrade.standards.d1990.conditions import Adjustments, Standardized, standardize
from ingrade.standards.d1990.loading import Loading, adjust_for_loading
from ingrade.standards.d1990.meter import METER_SPECIES, Meter
from ingrade.standards.d1990.moisture import MoistureModel, adjust_dimension, adjust_for_moisture
from ingrade.standards.d1990.monitoring import Comparison, compare_cells
from ingrade.standards.d1990.names import Grade, parse_grade, parse_size
from ingrade.standards.d1990.size import adjust_for_size
from ingrade.standards.d1990.temperature import TemperatureModel, adjust_for_temperature

__all__ = [
    "METER_SPECIES",
    "Adjustments",
    "Cell",
    "Comparison",
    "Grade",
    "Loading",
    "Meter",
    "MoistureModel",
    "Standardized",
    "TemperatureModel",
    "adjust_dimension",
    "adjust_for_loading",
    "adjust_for_moisture",
    "adjust_for_size",
    "adjust_for_temperature",
    "compare_cells",
    "parse_grade",
    "parse_size",
    "standardize",
]
