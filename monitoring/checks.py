"""The job: recompute what is out of date, give a closed round its verdict, and raise alerts."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from derivation.loading import Part
from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.facts import files
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990._plain import plain
from ingrade.standards.d1990.lifecycle import RULES, Move
from ingrade.standards.d1990.rounds import METHOD_VERSION
from monitoring import cells, findings, trends
from monitoring.actions.record import locked, make_move
from monitoring.history import History, shifted_cells
from monitoring.models import Program, Result, Round

_MOST_POINTS = 400


def check_program(program: Program) -> None:
    while True:
        check_rounds(program)
        with locked(program) as history:
            if not history.is_pending:  # or else data came meanwhile
                report(findings.findings_of(history))
                return


def check_rounds(program: Program) -> None:
    for found in History(program).rounds.values():
        if not found.result.is_current:
            _recompute(found)
    with locked(program) as history:
        _decide(history)


def _recompute(found: Round) -> None:
    data_sets, error = found.data_sets(), ""
    try:
        sample = cells.round_cells(found, data_sets)
        baseline = cells.baseline_cells(found.baseline, sample) if sample else {}
        checked = [
            checked_cell(found, t, baseline.get(t), sample[t], found.baseline.published_for(t))
            for t in sample
        ]
    except InputError as cause:
        checked, error = [], str(cause)
    # Stored only if nothing changed meanwhile.
    Result.objects.filter(round=found, revision=found.result.revision).update(
        checked_revision=found.result.revision,
        method_version=METHOD_VERSION,
        error=error,
        tested_on=max(map(cells.day_of, data_sets), default=None),
        summary=[summary_of(cell) for cell in checked],
        text=json.dumps(checked, allow_nan=False),
    )


def checked_cell(
    found: Round,
    target: d1990.Target,
    baseline: d1990.StandardCell | None,
    sample: d1990.StandardCell,
    published: tuple[str, float] | None,
) -> dict[str, Any]:
    check = d1990.check_cell(target, baseline, sample, found.criterion, published)
    sides = {"baseline": baseline and _side(baseline), "sample": _side(sample)}
    return {"cell": str(target), "property": target.property, **check.as_dict(), **sides}


def _side(cell: d1990.StandardCell) -> dict[str, Any]:
    """With the distribution to draw: every piece of the lower tail, and fewer above it."""
    values, n = np.sort(cell.values), len(cell.values)
    places = np.linspace(0, 1, min(3 * n, _MOST_POINTS)) ** 2 * (n - 1)
    ranks = np.unique(np.rint(places)).astype(int)
    return {
        "levels": asdict(d1990.levels(cell.values, cell.mills)),
        "species": cell.species,
        "values": values[ranks].round(1).tolist(),
        "shares": ((ranks + 1) / (n + 1)).round(5).tolist(),
        "steps": plain(cell.steps),
        "diagnostics": plain(cell.diagnostics),
    }


def summary_of(cell: dict[str, Any]) -> dict[str, Any]:
    comparison, implied = cell["comparison"] or {}, cell["implied"] or {}
    return {
        **{name: cell[name] for name in ("cell", "shifted", "verdict", "p_value", "levels")},
        "action_level": comparison.get("action_level"),
        "margin": comparison.get("margin"),
        "baseline_median": comparison.get("median_baseline"),
        "implied": implied.get("value"),
        "published": implied.get("published"),
    }


def _decide(history: History) -> None:
    program, closed = history.program, history.last(Move.CLOSE_ROUND)
    if not closed or Move.FIND_SHIFT not in RULES[history.state]:
        return
    found = history.round_of(closed)
    result = found.result
    if not result.is_current:
        return
    fields: dict[str, Any] = {"round": found, "by": closed.by}
    held = {cell["cell"] for cell in result.summary}
    if lost := [cell for cell in closed.details["cells"] if cell not in held]:
        note = result.error or f"There are no longer any results for {', '.join(lost)}."
        make_move(Actor.system(), program, Move.REOPEN_ROUND, closed.on, note=note, round=found)
        return
    fields["details"] = {
        "cells": result.summary,
        "data_sets": [
            {"id": part.data_set.pk, "excluded": sorted(part.left_out)}
            for part in map(Part.now, found.data_sets())
        ],
        "method_version": result.method_version,
        "trend": [line.sentence for line in trends.warnings(history, found)],
    }
    fields["file_name"] = f"round-{found.number}-as-decided.json"
    fields["file_digest"] = files.keep(result.text.encode())
    move = Move.FIND_SHIFT if shifted_cells(result.summary) else Move.FIND_NO_SHIFT
    make_move(Actor.system(), program, move, closed.on, **fields)
