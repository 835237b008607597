"""Quality control of machine stress-rated (MSR) and machine-evaluated (MEL) lumber."""

from ingrade.standards.msr.acceptance import Result
from ingrade.standards.msr.chart import SCALE, Signal, signal_names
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
from ingrade.standards.msr.plan import Mode, Plan, Response, default_plan, solve_cusum_limit
from ingrade.standards.msr.replay import METHOD_VERSION, Points, Replay, replay
from ingrade.standards.msr.samples import Piece, Purpose, Sample, Samples
from ingrade.standards.msr.state import STATUSES, Episode, State, Status

__all__ = [
    "GRADES",
    "METHOD_VERSION",
    "SCALE",
    "STATUSES",
    "Beam",
    "CorrectiveAction",
    "Episode",
    "Gauge",
    "Grade",
    "MachineEvent",
    "Mode",
    "Opening",
    "Piece",
    "Plan",
    "PlanChange",
    "Points",
    "Purpose",
    "Replay",
    "Response",
    "Result",
    "Sample",
    "Samples",
    "Signal",
    "State",
    "Status",
    "System",
    "Witness",
    "default_plan",
    "find_grade",
    "moe_from_deflection",
    "proof_load",
    "replay",
    "signal_names",
    "solve_cusum_limit",
    "stress_from_load",
]
