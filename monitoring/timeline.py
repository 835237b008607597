"""A program's record in words, for the timeline page and the report."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingrade.standards.d1990.lifecycle import Move
from monitoring.history import VERDICTS, History
from monitoring.models import Entry, Event, Round
from monitoring.wording import MOVES, RESPONSES, VERDICT_LABELS

_LABELS = {
    "name": gettext_lazy("Data set"),
    "baseline": gettext_lazy("Baseline"),
    "cause": gettext_lazy("Cause"),
    "responses": gettext_lazy("Kind of response"),
    "response": gettext_lazy("Response"),
    "implications": gettext_lazy("Implications for other cells"),
    "acceptable_range": gettext_lazy("Acceptable range"),
    "objectives": gettext_lazy("Objectives"),
    "plan": gettext_lazy("Plan"),
    "sampling_plan": gettext_lazy("Sampling plan"),
    "test_methods": gettext_lazy("Test methods"),
    "cells": gettext_lazy("Monitored cells"),
    "required": gettext_lazy("Cells"),
    "departures": gettext_lazy("Departs from the original in"),
    "departure": gettext_lazy("Justification"),
    "pieces": gettext_lazy("Pieces"),
    "mills": gettext_lazy("Mills"),
    "e_factor": gettext_lazy("Factor on E"),
    "short": gettext_lazy("Short of the plan"),
    "shifted": gettext_lazy("Shift found in"),
    "published": gettext_lazy("Published values, psi"),
    "replaced": gettext_lazy("In place of"),
    "production": gettext_lazy("Production, MMbf a year"),
    "two_sided": gettext_lazy("Two-sided test"),
    "approved_on": gettext_lazy("Last approval"),
    "interval_years": gettext_lazy("Review interval, years"),
    "step_2_months": gettext_lazy("Months for step 2"),
    "evaluation_months": gettext_lazy("Months for an evaluation"),
    "reassessment_months": gettext_lazy("Months for a reassessment"),
    "rounds": gettext_lazy("Rounds"),
    "due": gettext_lazy("The review was due by"),
    "follow_up": gettext_lazy("A follow-up that meets no review"),
    "effective_on": gettext_lazy("In force from"),
    "trend": gettext_lazy("Trend warning"),
}
_AT_OPENING = ("baseline", "cells", "published", "approved_on")


@dataclass(frozen=True)
class Item:
    entry: Entry
    round: Round | None
    title: str
    tone: str
    facts: list[tuple[str, str]]

    @property
    def heading(self) -> str:
        return f"{self.round}: {self.title}" if self.round else self.title

    @property
    def in_full(self) -> str:
        said = [self.heading, self.entry.note, *(f"{label}: {text}" for label, text in self.facts)]
        return "\n".join(filter(None, said))


def items(history: History) -> list[Item]:
    """Oldest first, by the day that each happened."""
    entries = sorted(history.entries, key=lambda e: (e.number > 1, e.on, e.number))
    return [_item(history, entry) for entry in entries]


def _item(history: History, entry: Entry) -> Item:
    found, tone = history.round_of(entry) if entry.round_id else None, ""
    title = Event(entry.kind).label if entry.kind in Event.values else MOVES[Move(entry.kind)].done
    if found and entry.kind in VERDICTS:
        is_shift = entry.kind == Move.FIND_SHIFT
        title, tone = VERDICT_LABELS[found.purpose][is_shift], "bad" if is_shift else "good"
        tone = "warn" if entry.details["trend"] and not is_shift else tone
    elif entry.kind in (Event.APPROVE_RESULTS, Move.APPROVE_VALUES, Move.RESOLVE):
        tone = "good"
    elif entry.kind in (Event.RETURN_RESULTS, Move.RETURN_VALUES, Event.CORRECT_DATA):
        tone = "warn"
    return Item(entry, found, str(title), tone, list(_facts(entry)))


def _facts(entry: Entry) -> Iterator[tuple[str, str]]:
    details = dict(entry.details)
    if entry.kind in (*VERDICTS, Move.ACT_ON_CORRECTION):
        yield from ((cell["cell"], cell["verdict"]) for cell in details.pop("cells"))
    elif entry.kind == Move.CLOSE_ROUND:
        del details["cells"]
    for name, label in _LABELS.items():
        if name not in details or (entry.kind == Event.OPEN and name not in _AT_OPENING):
            continue
        if (said := _in_words(name, details[name])) or entry.kind == Event.AMEND:
            yield str(label), said or _("None")
    if details.get("due") and str(entry.on) > details["due"]:
        yield _("Late"), _("It was submitted after that day.")
    if entry.due_on:
        yield _("Next work due by"), str(entry.due_on)


def _in_words(name: str, value: Any) -> str:
    if name == "acceptable_range":
        return _("Down to %g %% under the published values") % round(100 * float(value), 6)
    if not value or (name == "e_factor" and value == 1):
        return ""
    if name == "responses":
        value = [RESPONSES[kind] for kind in value]
    if isinstance(value, dict):
        value = [f"{cell}: {figure:,.0f}" for cell, figure in value.items()]
    if isinstance(value, list):
        return ("\n" if name == "trend" else "; ").join(map(str, value))
    if isinstance(value, float):
        return f"{value:g}"
    return str(_("Yes") if value is True else value)
