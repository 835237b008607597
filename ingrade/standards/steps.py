"""How a result shows its working, the same in pages, PDFs and JSON."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

Figure = float | int | str | None

# Stands in place of a clause, so that our method is never taken for a standard's.
OURS = "InGrade's own method"


@dataclass(frozen=True)
class Step:
    title: str
    clause: str
    inputs: Mapping[str, Figure]
    output: Figure
    unit: str = ""
    formula: str = ""


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    OVERRIDDEN = "overridden"
    NOT_RUN = "not_run"


@dataclass(frozen=True)
class Diagnostic:
    name: str
    clause: str
    outcome: Outcome
    detail: str
