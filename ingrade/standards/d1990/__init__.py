"""ASTM D1990: design values of visually graded lumber from in-grade tests, and their monitoring."""

from ingrade.standards.d1990.allocation import Mill, RegionDraw, allocate_mills
from ingrade.standards.d1990.allowable import DesignValue, design_value
from ingrade.standards.d1990.cells import Cell
from ingrade.standards.d1990.conditions import Adjustments, Standardized, standardize
from ingrade.standards.d1990.data_checks import CellTail, DataCheck, check_cells
from ingrade.standards.d1990.deadlines import Deadline, Submission, review_deadline
from ingrade.standards.d1990.derivation import derive
from ingrade.standards.d1990.gqi import GqiMethod, GradeQuality, check_grade_quality
from ingrade.standards.d1990.grade_model import estimate_property, model_grade
from ingrade.standards.d1990.grouping import Grouping, group_by_median, group_by_tolerance_limit
from ingrade.standards.d1990.implied import ImpliedValue, implied_design_value
from ingrade.standards.d1990.loading import Loading, adjust_for_loading
from ingrade.standards.d1990.meter import METER_SPECIES, Meter
from ingrade.standards.d1990.moisture import MoistureModel, adjust_dimension, adjust_for_moisture
from ingrade.standards.d1990.monitoring import Comparison, compare_cells
from ingrade.standards.d1990.names import Grade, parse_grade, parse_size
from ingrade.standards.d1990.options import DerivationOptions, ExistingGroup
from ingrade.standards.d1990.pieces import Pieces
from ingrade.standards.d1990.planner import (
    SamplingDesign,
    SignalRates,
    Simulation,
    mills_needed,
    simulate_rounds,
)
from ingrade.standards.d1990.results import CellResult, Characteristic, Derivation
from ingrade.standards.d1990.rounds import CellCheck, Criterion, Question, check_cell
from ingrade.standards.d1990.screening import Screening, Suspect, screen
from ingrade.standards.d1990.size import adjust_for_size
from ingrade.standards.d1990.strength_ratios import strength_ratio
from ingrade.standards.d1990.targets import StandardCell, Target, standard_cells
from ingrade.standards.d1990.temperature import TemperatureModel, adjust_for_temperature
from ingrade.standards.d1990.trend import Estimate, Levels, Trend, TrendPoint, fit_trend, levels

__all__ = [
    "METER_SPECIES",
    "Adjustments",
    "Cell",
    "CellCheck",
    "CellResult",
    "CellTail",
    "Characteristic",
    "Comparison",
    "Criterion",
    "DataCheck",
    "Deadline",
    "Derivation",
    "DerivationOptions",
    "DesignValue",
    "Estimate",
    "ExistingGroup",
    "GqiMethod",
    "Grade",
    "GradeQuality",
    "Grouping",
    "ImpliedValue",
    "Levels",
    "Loading",
    "Meter",
    "Mill",
    "MoistureModel",
    "Pieces",
    "Question",
    "RegionDraw",
    "SamplingDesign",
    "Screening",
    "SignalRates",
    "Simulation",
    "StandardCell",
    "Standardized",
    "Submission",
    "Suspect",
    "Target",
    "TemperatureModel",
    "Trend",
    "TrendPoint",
    "adjust_dimension",
    "adjust_for_loading",
    "adjust_for_moisture",
    "adjust_for_size",
    "adjust_for_temperature",
    "allocate_mills",
    "check_cell",
    "check_cells",
    "check_grade_quality",
    "compare_cells",
    "derive",
    "design_value",
    "estimate_property",
    "fit_trend",
    "group_by_median",
    "group_by_tolerance_limit",
    "implied_design_value",
    "levels",
    "mills_needed",
    "model_grade",
    "parse_grade",
    "parse_size",
    "review_deadline",
    "screen",
    "simulate_rounds",
    "standard_cells",
    "standardize",
    "strength_ratio",
]
