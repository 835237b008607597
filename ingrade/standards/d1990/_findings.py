"""Collecting the steps and diagnostics of a calculation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.steps import Diagnostic, Outcome, Step

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_MOST_NAMED = 5


@dataclass
class Findings:
    steps: list[Step] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)

    def check(self, name: str, clause: str, fault: str, passed: str = "") -> None:
        outcome = Outcome.FAILED if fault else Outcome.PASSED
        self.diagnostics.append(Diagnostic(name, clause, outcome, fault or passed))

    def skip(self, name: str, clause: str, reason: str) -> None:
        self.diagnostics.append(Diagnostic(name, clause, Outcome.NOT_RUN, reason))


def warnings_of(diagnostics: Iterable[Diagnostic]) -> tuple[str, ...]:
    return tuple(
        f"{found.detail.removesuffix('.')} ({found.clause})."
        for found in diagnostics
        if found.outcome in (Outcome.FAILED, Outcome.NOT_RUN)
    )


def listed(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    """`a, b and c`, or `a, b, c, d, e and 7 more`."""
    shown = [*names[:most], f"{len(names) - most} more"] if len(names) > most else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def which(pieces: Sequence[str], chosen: Flags) -> str:
    """`piece 4`, `pieces 4 and 9`, `every piece`, or an empty string for none."""
    if len(chosen) > 1 and chosen.all():
        return "every piece"
    names = sorted((pieces[i] for i in np.flatnonzero(chosen).tolist()), key=lambda n: (len(n), n))
    if len(names) > 1 and all(name.startswith("in row ") for name in names):
        return f"the pieces in rows {listed([name.removeprefix('in row ') for name in names])}"
    return f"piece{'s' * (len(names) > 1)} {listed(names)}" if names else ""
