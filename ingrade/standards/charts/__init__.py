"""Control charts for any measured quantity, and their run lengths. These are textbook methods."""

from ingrade.standards.charts.baseline import Baseline, freeze
from ingrade.standards.charts.capability import Capability, capability
from ingrade.standards.charts.chart import Chart, Panel, control_chart
from ingrade.standards.charts.design import Design, Kind
from ingrade.standards.charts.rules import NELSON, WESTERN_ELECTRIC, Rule
from ingrade.standards.charts.run_length import cusum_limit, cusum_run_length, ewma_run_length
from ingrade.standards.charts.subgroups import Subgroups

__all__ = [
    "NELSON",
    "WESTERN_ELECTRIC",
    "Baseline",
    "Capability",
    "Chart",
    "Design",
    "Kind",
    "Panel",
    "Rule",
    "Subgroups",
    "capability",
    "control_chart",
    "cusum_limit",
    "cusum_run_length",
    "ewma_run_length",
    "freeze",
]
