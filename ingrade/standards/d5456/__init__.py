"""ASTM D5456: structural composite lumber, from qualification to the cumulative evaluation."""

from ingrade.standards.d5456._numbers import at_least
from ingrade.standards.d5456.assignment import Assignment
from ingrade.standards.d5456.characteristic import Characteristic, Fit, characteristic_value
from ingrade.standards.d5456.checks import Check
from ingrade.standards.d5456.design_value import DesignValue
from ingrade.standards.d5456.evaluation import Analysis, Evaluation, Verdict, evaluate
from ingrade.standards.d5456.member_sizes import SizeRow, SizeTable, size_table
from ingrade.standards.d5456.names import Distribution, ProductType, Property, required_tests
from ingrade.standards.d5456.qualification import Choices, Qualification, Topic, qualify
from ingrade.standards.d5456.series import Method, Purpose, Series
from ingrade.standards.d5456.size import depth_factor, length_factor, single_size_m
from ingrade.standards.d5456.volume import VolumeEffect, volume_effect

__all__ = [
    "Analysis",
    "Assignment",
    "Characteristic",
    "Check",
    "Choices",
    "DesignValue",
    "Distribution",
    "Evaluation",
    "Fit",
    "Method",
    "ProductType",
    "Property",
    "Purpose",
    "Qualification",
    "Series",
    "SizeRow",
    "SizeTable",
    "Topic",
    "Verdict",
    "VolumeEffect",
    "at_least",
    "characteristic_value",
    "depth_factor",
    "evaluate",
    "length_factor",
    "qualify",
    "required_tests",
    "single_size_m",
    "size_table",
    "volume_effect",
]
