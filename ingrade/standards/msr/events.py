"""What happens to a line besides its samples. Times are in microseconds."""

from dataclasses import dataclass

from ingrade.standards.errors import InputError
from ingrade.standards.msr.chart import Signal
from ingrade.standards.msr.plan import MAX_E, Plan


@dataclass(frozen=True)
class PlanChange:
    at: int
    plan: Plan


@dataclass(frozen=True)
class Opening:
    """A line that is already certified starts from the sums on its paper form."""

    at: int
    cusum: int = 0
    low_run: int = 0
    bending_run: int = 0
    tension_run: int = 0

    def __post_init__(self) -> None:
        for name in ("cusum", "low_run", "bending_run", "tension_run"):
            if not 0 <= getattr(self, name) <= MAX_E:
                raise InputError(f"This must be from 0 to {MAX_E:,}.", field=name)


@dataclass(frozen=True)
class CorrectiveAction:
    at: int


@dataclass(frozen=True)
class Witness:
    at: int
    sample: int


@dataclass(frozen=True)
class MachineEvent:
    """A failed calibration or a changed setting, which puts production after `since` in doubt."""

    at: int
    signal: Signal
    since: int


Event = PlanChange | Opening | CorrectiveAction | Witness | MachineEvent
