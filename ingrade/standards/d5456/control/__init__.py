"""Process control of structural composite lumber (D5456 10.4 and 10.5).

The standard asks for a control level and sets none, so the limits are InGrade's own method.
"""

from ingrade.standards.d5456.control.defaults import default_plan, rebased
from ingrade.standards.d5456.control.period import LotSample, Reduction, evaluate_samples, reduction
from ingrade.standards.d5456.control.plan import Frequency, Limits, Plan, Schedule
from ingrade.standards.d5456.control.program import Measure, QaTest
from ingrade.standards.d5456.control.verdicts import Judged, Signal, Sums, judge

__all__ = [
    "Frequency",
    "Judged",
    "Limits",
    "LotSample",
    "Measure",
    "Plan",
    "QaTest",
    "Reduction",
    "Schedule",
    "Signal",
    "Sums",
    "default_plan",
    "evaluate_samples",
    "judge",
    "rebased",
    "reduction",
]
