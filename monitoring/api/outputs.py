from datetime import date, datetime
from typing import Any

from ninja import Schema
from pydantic import Field

from ingrade.standards.d1990.lifecycle import Move, State, stage_of
from monitoring.actions.programs import TERMS
from monitoring.decisions import DECISIONS
from monitoring.history import History, shifted_cells, today
from monitoring.models import Entry, Program, Round
from monitoring.standing import allowed


class DueOut(Schema):
    what: str
    due_on: date
    overdue: bool


class ProgramOut(Schema):
    id: int
    species: str
    state: State
    stage: int
    pending: bool = Field(description="True while a round's check lags behind its data")
    allowed: list[str] = Field(description="The decisions that may be posted now")
    missing: list[str]
    due: list[DueOut]
    published: dict[str, float]
    draft_derivation: int | None
    edition: int
    cells: list[str]
    two_sided: bool
    production: float | None
    objectives: str
    sampling_plan: str
    test_methods: str
    pieces: int
    mills: int | None
    approved_on: date | None
    interval_years: int
    step_2_months: int
    evaluation_months: int
    reassessment_months: int


def program_out(program: Program) -> dict[str, Any]:
    history, day = History(program), today()
    return {
        **{
            name: getattr(program, name) for name in ("id", "species", "edition", "missing", *TERMS)
        },
        "state": history.state,
        "stage": stage_of(history.state),
        "pending": history.is_pending,
        "allowed": [DECISIONS[kind].slug for kind in allowed(history)],
        "due": [
            {"what": d.what, "due_on": d.deadline.due, "overdue": d.deadline.is_overdue(day)}
            for d in history.dues
        ],
        "published": {str(cell): v for cell, v in program.baseline_on(day).published().items()},
        "draft_derivation": history.draft and history.draft.pk,
    }


class RoundOut(Schema):
    number: int
    purpose: str
    destructive: bool
    required: list[str]
    pieces: int
    mills: int | None
    data_sets: list[int]
    pending: bool
    provisional: bool = Field(description="True until the round is closed and decided")
    shifted: bool | None = Field(description="What the data give now; null while pending")
    decided_shifted: bool | None = Field(description="What was decided, which never changes")
    verdict_changed: bool
    error: str
    cells: list[dict[str, Any]] | None = Field(description="Null while pending")


def round_out(history: History, found: Round, *, in_full: bool = False) -> dict[str, Any]:
    result, verdict = found.result, history.verdicts.get(found.pk)
    cells = (result.cells if in_full else result.summary) if result.is_current else None
    planned = ("number", "purpose", "destructive", "required", "pieces", "mills")
    return {
        **{name: getattr(found, name) for name in planned},
        "data_sets": [data_set.pk for data_set in found.data_sets()],
        "pending": not result.is_current,
        "provisional": not verdict,
        "shifted": bool(shifted_cells(cells)) if cells else None,
        "decided_shifted": verdict.kind == Move.FIND_SHIFT if verdict else None,
        "verdict_changed": history.has_changed(found),
        "error": result.error if result.is_current else "",
        "cells": cells,
    }


class EntryOut(Schema):
    number: int
    kind: str
    before: State
    after: State
    clause: str
    by: str | None
    on: date
    recorded_at: datetime
    note: str
    details: dict[str, Any]
    round: int | None
    derivation_id: int | None
    due_on: date | None

    @staticmethod
    def resolve_by(entry: Entry) -> str | None:
        return entry.by.username if entry.by else None

    @staticmethod
    def resolve_round(entry: Entry) -> int | None:
        return entry.round.number if entry.round else None


class TrendOut(Schema):
    cell: str
    warning: bool
    sentence: str
    trend: dict[str, Any] | None
