"""ASTM D1990: design values of visually graded lumber from in-grade tests, and their monitoring."""

from ingrade.standards.d1990.allowable import DesignValue, design_value
from ingrade.standards.d1990.cells import Cell
from ingrade.standards.d1990.conditions import Adjustments, Standardized, standardize
from ingrade.standards.d1990.data_checks import CellTail, DataCheck, check_cells
from ingrade.standards.d1990.derivation import derive
from ingrade.standards.d1990.gqi import GqiMethod, GradeQuality, check_grade_quality
from ingrade.standards.d1990.grade_model import estimate_property, model_grade
from ingrade.standards.d1990.grouping import Grouping, group_by_median, group_by_tolerance_limit
from ingrade.standards.d1990.loading import Loading, adjust_for_loading
from ingrade.standards.d1990.meter import METER_SPECIES, Meter
from ingrade.standards.d1990.moisture import MoistureModel, adjust_dimension, adjust_for_moisture
from ingrade.standards.d1990.monitoring import Comparison, compare_cells
from ingrade.standards.d1990.names import Grade, parse_grade, parse_size
from ingrade.standards.d1990.options import DerivationOptions, ExistingGroup
from ingrade.standards.d1990.pieces import Pieces
from ingrade.standards.d1990.results import CellResult, Characteristic, Derivation
from ingrade.standards.d1990.screening import Screening, Suspect, screen
from ingrade.standards.d1990.size import adjust_for_size
from ingrade.standards.d1990.strength_ratios import strength_ratio
from ingrade.standards.d1990.temperature import TemperatureModel, adjust_for_temperature

__all__ = [
    "METER_SPECIES",
    "Adjustments",
    "Cell",
    "CellResult",
    "CellTail",
    "Characteristic",
    "Comparison",
    "DataCheck",
    "Derivation",
    "DerivationOptions",
    "DesignValue",
    "ExistingGroup",
    "GqiMethod",
    "Grade",
    "GradeQuality",
    "Grouping",
    "Loading",
    "Meter",
    "MoistureModel",
    "Pieces",
    "Screening",
    "Standardized",
    "Suspect",
    "TemperatureModel",
    "adjust_dimension",
    "adjust_for_loading",
    "adjust_for_moisture",
    "adjust_for_size",
    "adjust_for_temperature",
    "check_cells",
    "check_grade_quality",
    "compare_cells",
    "derive",
    "design_value",
    "estimate_property",
    "group_by_median",
    "group_by_tolerance_limit",
    "model_grade",
    "parse_grade",
    "parse_size",
    "screen",
    "standardize",
    "strength_ratio",
]
