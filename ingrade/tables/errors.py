"""What is wrong with a file, by row and column."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Self

from ingrade.standards import InputError

SHOWN = 20
KEPT = 1000  # for each column: a wholly wrong one must not cost a million messages


@dataclass(frozen=True, slots=True)
class Question:
    """What would settle a problem, for a page to ask.

    `option` is one of `ReadOptions`, or `header-NAME` or `unit-NAME` for a part of a `--column`.
    """

    option: str
    choices: tuple[tuple[str, str], ...]  # each value, and what it means

    @classmethod
    def among(cls, option: str, values: Iterable[str]) -> Self:
        return cls(option, tuple((value, value) for value in values))


@dataclass(frozen=True, slots=True)
class Problem:
    """`row` is None for a whole column, and `column` is empty for a whole row or file."""

    row: int | None
    column: str
    cause: str
    file: str = field(default="", compare=False)
    question: Question | None = field(default=None, compare=False)

    def __str__(self) -> str:
        row = "" if self.row is None else f"row {self.row}"
        place = ", ".join(filter(None, [self.file, row, self.column and f"column {self.column}"]))
        return f"{place}: {self.cause}" if place else self.cause


class TableError(InputError):
    """All of a file's problems. `unlisted` counts those beyond the ones that are kept."""

    def __init__(self, problems: Iterable[Problem], name: str = "", unlisted: int = 0) -> None:
        self.problems = sorted(
            (Problem(p.row, p.column, p.cause, p.file or name, p.question) for p in problems),
            key=lambda problem: problem.row or 0,
        )
        self.name = name or next((problem.file for problem in self.problems), "")
        self.unlisted = unlisted
        lines = [str(problem) for problem in self.problems[:SHOWN]]
        if more := len(self.problems) + unlisted - len(lines):
            lines.append(f"... and {more:,} more.")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type[Self], tuple[list[Problem], str, int]]:
        return type(self), (self.problems, self.name, self.unlisted)


def refusal(
    cause: str, *, row: int | None = None, column: str = "", question: Question | None = None
) -> TableError:
    """A problem that stops the reading."""
    return TableError([Problem(row, column, cause, question=question)])


@dataclass
class Findings:
    """Gathers problems and notes, so that the user gets them all at once."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unlisted: int = 0

    def add(
        self, row: int | None, column: str, cause: str, question: Question | None = None
    ) -> None:
        self.problems.append(Problem(row, column, cause, question=question))

    def raise_problems(self) -> None:
        if self.problems:
            raise TableError(dict.fromkeys(self.problems), unlisted=self.unlisted)


def quote(text: str) -> str:
    """A user's text, short and with nothing in it that a terminal would act on."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listing(items: Sequence[object], most: int = 8) -> str:
    shown = ", ".join(str(item) for item in items[:most])
    return f"{shown} and {len(items) - most:,} more" if len(items) > most else shown


def name_rows(rows: Sequence[int]) -> str:
    return f"row {rows[0]}" if len(rows) == 1 else f"rows {listing(rows)}"
