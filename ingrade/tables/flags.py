"""Whether a piece broke, from yes/no, pass/fail, 1/0 or x."""

import re

import numpy as np

from ingrade.tables.cells import MISSING, Column
from ingrade.tables.errors import Question, quote
from ingrade.tables.names import BROKE, FLAG, NEUTRAL, SURVIVED, split_header

SENSES = (("broke", "Yes or 1 means that it broke"), ("survived", "Yes or 1 means that it held"))
_TICKS = {"x", "✓", "✔"}
_YES = {"yes", "y", "true", "t", "1", "1.0", "1,0", "oui", "vrai", "ja", "wahr", *_TICKS}
_NO = {"no", "n", "false", "f", "0", "0.0", "0,0", "non", "faux", "nein", "falsch"}
_OUTCOMES = dict.fromkeys([*BROKE.split(), "failure", "b"], True) | dict.fromkeys(
    [*SURVIVED.split(), "not broken", "no break", "held", "p"], False
)
_BREAKS = re.compile("brok|break|fail|rupt|fractur|snap")
_HOLDS = re.compile("pass|surviv|censor|not|without|(?<!br)ok|(un|no|non)(br|fail)")


def read_flags(column: Column, sense: str | None, *, named: bool) -> list[bool | None]:
    """For each of the column's texts. `sense` is what the user says that a yes means."""
    words = [text.casefold() for text in column.cells.distinct()]
    present = set(words) - MISSING
    stem = re.sub(r"^(piece|pc)?\d+|\d+$", "", split_header(column.headers[0], FLAG).stem)
    meanings: dict[str, bool | None] = dict.fromkeys(MISSING) | _OUTCOMES
    says_held = any(_OUTCOMES.get(word) is False for word in present)
    is_mark = stem == "fail" and set(words) != {"f"}
    if (says_held or is_mark or stem in NEUTRAL.split()) and "t" not in present:
        meanings["f"] = True
    answers = (present & (_YES | _NO)) - set(meanings)
    if answers:
        yes_broke = _yes_means_broke(column, stem, sense, named)
        if yes_broke is None:
            column.ask(
                f"It isn't clear whether {quote(min(answers))} means that the piece broke. Say "
                "what yes or 1 means (--column broke=:broke, or --column broke=:survived).",
                Question(f"unit-{column.name}", SENSES),
            )
        elif not yes_broke:
            column.note("yes was read as a piece that did not break.")
        meanings |= {word: (word in _YES) == yes_broke for word in answers}
        if present <= _TICKS:  # where some are ticked, the rest are answered too
            meanings[""] = not yes_broke
        is_doubtful = "f" in answers and "t" not in present and yes_broke and not sense
        if is_doubtful and (stem == "fail" or set(words) != {"f"}):
            column.reject(
                np.array(words) == "f",
                lambda text: f"{quote(text)} may mean false or failed. Write yes or no.",
            )
        alike = {word for word in present - {"x"} if meanings.get(word) is yes_broke}
        if "x" in present and yes_broke is not None and alike & (_TICKS if yes_broke else alike):
            column.reject(
                np.array(words) == "x",
                lambda text: (
                    f"Beside {quote(min(alike))}, {quote(text)} may be a tick or a cross. "
                    "Write yes or no."
                ),
            )
    column.reject(
        np.array([word not in meanings for word in words], bool),
        lambda text: f"{quote(text)} doesn't say whether the piece broke. Write yes or no.",
    )
    return [meanings.get(word) for word in words]


def _yes_means_broke(column: Column, stem: str, sense: str | None, named: bool) -> bool | None:
    if sense:
        return sense == "broke"
    # A legend, as in "Result (1 = pass)", outranks the header's name.
    legend = re.search(r"\b(1|0|x|y|yes|n|no) ?= ?([a-z]+)", column.headers[0].casefold())
    if legend and legend[2] in _OUTCOMES:
        return _OUTCOMES[legend[2]] == (legend[1] in _YES)
    if stem in _OUTCOMES:
        return _OUTCOMES[stem]
    return True if named and _BREAKS.search(stem) and not _HOLDS.search(stem) else None
