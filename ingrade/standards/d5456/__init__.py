"""ASTM D5456: structural composite lumber, from qualification to the cumulative evaluation."""

from ingrade.standards.d5456._numbers import at_least
from ingrade.standards.d5456.characteristic import Characteristic, Fit, characteristic_value
from ingrade.standards.d5456.design_value import DesignValue
from ingrade.standards.d5456.evaluation import Analysis, Evaluation, Verdict, evaluate
from ingrade.standards.d5456.names import Distribution, ProductType, Property, required_tests
from ingrade.standards.d5456.size import depth_factor, length_factor, single_size_m

__all__ = [
    "Analysis",
    "Characteristic",
    "DesignValue",
    "Distribution",
    "Evaluation",
    "Fit",
    "ProductType",
    "Property",
    "Verdict",
    "at_least",
    "characteristic_value",
    "depth_factor",
    "evaluate",
    "length_factor",
    "required_tests",
    "single_size_m",
]
