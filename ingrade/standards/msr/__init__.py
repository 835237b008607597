"""Quality control of machine stress-rated (MSR) and machine-evaluated (MEL) lumber."""

from ingrade.standards.msr.acceptance import Result
from ingrade.standards.msr.boundary import (
    AxialValues,
    Boundary,
    Regression,
    axial_values,
    find_boundary,
    regress_strength,
)
from ingrade.standards.msr.chart import SCALE, Signal, signal_names
from ingrade.standards.msr.early_warning import EarlyWarning, Outlook, Sign, outlook
from ingrade.standards.msr.events import (
    CorrectiveAction,
    MachineEvent,
    Opening,
    PlanChange,
    Witness,
)
from ingrade.standards.msr.grades import GRADES, Grade, System, find_grade
from ingrade.standards.msr.loads import (
    Beam,
    Gauge,
    moe_from_deflection,
    proof_load,
    stress_from_load,
)
from ingrade.standards.msr.machine import calibration_error, calibration_passes, setting_moved
from ingrade.standards.msr.performance import LONGEST_RUN, Performance, plan_performance
from ingrade.standards.msr.plan import Mode, Plan, Response, default_plan, solve_cusum_limit
from ingrade.standards.msr.replay import METHOD_VERSION, Points, Replay, replay
from ingrade.standards.msr.samples import Piece, Purpose, Sample, Samples
from ingrade.standards.msr.state import STATUSES, Episode, State, Status
from ingrade.standards.msr.strength import Finding, Strength, estimate_strength

__all__ = [
    "GRADES",
    "LONGEST_RUN",
    "METHOD_VERSION",
    "SCALE",
    "STATUSES",
    "AxialValues",
    "Beam",
    "Boundary",
    "CorrectiveAction",
    "EarlyWarning",
    "Episode",
    "Finding",
    "Gauge",
    "Grade",
    "MachineEvent",
    "Mode",
    "Opening",
    "Outlook",
    "Performance",
    "Piece",
    "Plan",
    "PlanChange",
    "Points",
    "Purpose",
    "Regression",
    "Replay",
    "Response",
    "Result",
    "Sample",
    "Samples",
    "Sign",
    "Signal",
    "State",
    "Status",
    "Strength",
    "System",
    "Witness",
    "axial_values",
    "calibration_error",
    "calibration_passes",
    "default_plan",
    "estimate_strength",
    "find_boundary",
    "find_grade",
    "moe_from_deflection",
    "outlook",
    "plan_performance",
    "proof_load",
    "regress_strength",
    "replay",
    "setting_moved",
    "signal_names",
    "solve_cusum_limit",
    "stress_from_load",
]
