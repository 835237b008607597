"""Twenty simulated years of two species: one steady, and one that slowly weakens."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from config.demo.people import Cast
from derivation.actions.data_sets import store_data_set
from derivation.models import DataSet
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation
from ingrade.standards.d1990.deadlines import add_months
from ingrade.tables import ReadOptions
from monitoring.actions import batches, evaluation, programs, rounds, submissions
from monitoring.checks import check_rounds
from monitoring.history import today
from monitoring.models import Program

_MILLS, _PIECES = 24, 6
_REGIONS = ("Coast", "Interior", "North")
_TERMS = {
    "objectives": "Simulated. Find a fall of 7 % in bending strength before it reaches buildings.",
    "sampling_plan": "Simulated. Six pieces from each of 24 mills, drawn by production.",
    "test_methods": "Simulated. Third-point bending to failure, with a static E between times.",
    "mills": _MILLS,
}
_WHY_STATIC_E = "Simulated. The same machine and span as the baseline, stopped short of failure."


@dataclass
class _Species:
    """`loss` is the share of its strength that it has lost after so many years."""

    name: str
    loss: Callable[[float], float]
    random: np.random.Generator
    start: date
    engineer: Actor
    agency: Organisation

    def tests(self, month: int, *, destructive: bool = True) -> DataSet:
        def scatter() -> np.ndarray:
            mill = self.random.normal(0, 0.2, _MILLS).repeat(_PIECES)
            return np.asarray(mill + self.random.normal(0, 0.98, len(mill)))

        quality, left = scatter(), 1 - self.loss(month / 12)
        mor = 6600 * left * np.exp(0.26 * quality)
        moe = 1.5e6 * left**0.6 * np.exp(0.16 * (0.7 * quality + 0.7 * scatter()))
        lines = ["piece,mill,region,moisture,temperature,width,span,moe,mor"]
        for i, (strength, e) in enumerate(zip(mor, moe, strict=True)):
            mill = i // _PIECES
            broke_at = f"{strength:.0f}" * destructive
            place = f"Mill {mill + 1} (simulated),{_REGIONS[mill % 3]}"
            lines.append(f"{i + 1},{place},15,73,3.5,59.5,{round(e, -3):.0f},{broke_at}")
        day = self.day(month)
        return store_data_set(
            self.engineer,
            self.agency,
            "\n".join(lines).encode(),
            f"simulated-{day}.csv",
            ReadOptions(),
            name=f"{self.name}, monitored {day:%Y-%m}" if month else f"{self.name}, baseline",
            species=self.name,
            grade="No.2",
            size="2x4",
            tested_to=day,
        )

    def day(self, month: int, later: int = 0) -> date:
        return add_months(self.start, month) + timedelta(later)


def create_programs(cast: Cast) -> None:
    """The seeds are ones in which chance doesn't blur the two stories."""
    engineer = cast.actor("engineer")
    shared = add_months(today(), -242), engineer, cast.agency
    steady = _Species("Simulated spruce", lambda _: 0, np.random.default_rng(1), *shared)
    _run(steady, 1800, cycles=4)
    pine = _Species("Simulated pine", lambda t: 2.4e-4 * t**2, np.random.default_rng(109), *shared)
    program = _run(pine, 9500, cycles=3)
    _round(program, pine, 204, destructive=False)
    _round(program, pine, 228)
    _submit(program, pine, 230)
    _round(program, pine, 237)
    note = "Simulated. Look first at the share of young plantation logs."
    evaluation.start_evaluation(engineer, program, note=note, on=pine.day(238))


def _run(species: _Species, production: int, cycles: int) -> Program:
    """Each cycle has a nondestructive round, a destructive one, and the authority's approval."""
    program = programs.open_program(
        species.engineer,
        species.agency,
        species.tests(0),
        species=species.name,
        cells=["No.2 2x4 MOR", "No.2 2x4 MOE"],
        published={"No.2 2x4 MOR": 1700, "No.2 2x4 MOE": 1_500_000},
        source="Simulated grade rules",
        production=production,
        approved_on=species.start,
        **_TERMS,
    )
    for month in range(0, 58 * cycles, 58):
        _round(program, species, month + 28, destructive=False)
        _round(program, species, month + 54)
        _submit(program, species, month + 56)
    return program


def _submit(program: Program, species: _Species, month: int) -> None:
    submissions.submit_results(species.engineer, program, on=species.day(month))
    approved = species.day(month + 2)
    submissions.approve_results(
        species.engineer, program, authority="Simulated authority", on=approved
    )


def _round(program: Program, species: _Species, month: int, *, destructive: bool = True) -> None:
    rounds.plan_round(
        species.engineer, program, destructive=destructive, on=species.day(month, -40)
    )
    tests = species.tests(month, destructive=destructive)
    batches.add_data(
        species.engineer,
        program,
        tests,
        justification=_WHY_STATIC_E * (not destructive),
        close=True,
    )
    check_rounds(program)
