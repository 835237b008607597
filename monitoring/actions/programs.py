"""Opening, amending and retiring a program."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from derivation.actions.locks import lock
from derivation.models import DataSet, Derivation
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation
from ingrade.errors import Refused
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990.deadlines import check_interval
from ingrade.standards.d1990.lifecycle import Move, State
from ingrade.standards.d1990.names import STRENGTHS
from ingrade.standards.d1990.targets import cells_in
from ingrade.text import clean_text
from monitoring import cells as stored
from monitoring.actions import baselines
from monitoring.actions.record import checked_day, deciding, locked, make_move, note_event, text
from monitoring.actions.uploads import Upload
from monitoring.history import today
from monitoring.models import Entry, Event, Program
from monitoring.permissions import DECIDE

TERMS = (
    *("cells", "two_sided", "production", "objectives", "sampling_plan", "test_methods"),
    *("pieces", "mills", "approved_on", "interval_years"),
    *("step_2_months", "evaluation_months", "reassessment_months"),
)
_MOST = {"pieces": 100_000, "mills": 2000, "interval_years": 25}


def open_program(
    actor: Actor,
    agency: Organisation,
    baseline: Upload | DataSet | Derivation,
    *,
    species: str,
    cells: Sequence[str],
    published: Mapping[str, float] | None = None,
    source: str = "",
    **terms: Any,
) -> Program:
    """`published` and its `source` are for a baseline whose values were derived elsewhere."""
    actor.require(DECIDE, agency)
    species = clean_text(species, "species", 120, required=True)
    program = Program(organisation=agency, species=species, cells=cells, **terms)
    _require_new(program)
    _check_terms(program)
    values, source = (
        baselines.checked_values(published or {}),
        text(source, "source", required=False),
    )
    if values and isinstance(baseline, Derivation):
        raise InputError(_("A derivation brings its own published values."), field="fb")
    if isinstance(baseline, Upload):
        baseline = replace(baseline, species=species)
        pieces, options = baseline.pieces(), d1990.DerivationOptions(baseline.adjustments)
    else:
        baselines.require_usable(baseline, agency)
        pieces, options = stored.tests_of(baseline)
    sizes = baselines.require_cells(
        program.targets, d1990.standard_cells(pieces, program.targets, options)
    )
    program.pieces = program.pieces or min(sizes)
    matrix = cells_in(pieces)
    if isinstance(baseline, Upload):
        baseline = baseline.store(actor, agency, _("%(species)s, baseline") % {"species": species})
    with transaction.atomic():
        lock(agency)
        _require_new(program)
        program.save()
        made = baselines.add_baseline(program, baseline, matrix, values)
        details = _terms_of(program) | {"baseline": str(made), "published": values}
        day = program.approved_on or today()
        note_event(actor, program, Event.OPEN, "4.3", day, note=source, details=details)
    return program


def _require_new(program: Program) -> None:
    running = Program.objects.filter(organisation=program.organisation).exclude(state=State.RETIRED)
    if running.filter(species__iexact=program.species).exists():
        raise InputError(_("This species already has a program."), field="species")


def _check_terms(program: Program) -> None:
    for name in ("objectives", "sampling_plan", "test_methods"):
        setattr(program, name, text(getattr(program, name), name, required=False))
    targets = stored.parse_cells(program.cells, "cells")
    program.cells = [str(target) for target in targets]
    if not any(target.property in STRENGTHS for target in targets):
        message = _("Monitor at least one strength: step 2 is a destructive test (D1990 14.2.3).")
        raise InputError(message, field="cells")
    for name in (*_MOST, "step_2_months", "evaluation_months", "reassessment_months"):
        check_count(getattr(program, name), name)
    if program.production is not None and not 0 < program.production < math.inf:
        raise InputError(_("The production must be above zero."), field="production")
    check_interval(program.interval_years, program.production)
    if program.approved_on:
        checked_day(program.approved_on, field="approved_on")


def check_count(count: int | None, field: str) -> None:
    most = _MOST.get(field, 60)
    if count is not None and not 1 <= count <= most:
        raise InputError(_("This must be from 1 to %(most)d.") % {"most": most}, field=field)


def _terms_of(program: Program) -> dict[str, Any]:
    terms = {name: getattr(program, name) for name in TERMS}
    return terms | {"approved_on": program.approved_on and program.approved_on.isoformat()}


def amend_program(actor: Actor, program: Program, *, edition: int, **terms: Any) -> Program:
    """Rounds that are already planned keep the terms that they were planned on."""
    actor.require(DECIDE, program)
    if set(wanted := stored.parse_cells(terms.get("cells", ()), "cells")) - set(program.targets):
        baseline = program.baselines.latest("pk")
        baselines.require_cells(wanted, stored.baseline_cells(baseline, wanted))
    with locked(program) as history:
        program, before = history.program, _terms_of(history.program)
        program.claim(edition)
        for name in terms.keys() & TERMS:
            setattr(program, name, terms[name])
        _check_terms(program)
        changed = {k: value for k, value in _terms_of(program).items() if value != before[k]}
        if "two_sided" in changed and history.rounds:
            message = _("The test can be chosen only before the program's first round.")
            raise InputError(message, field="two_sided")
        if "cells" in changed and history.state != State.ROUTINE:
            message = _("The monitored cells can change only between periodic rounds.")
            raise InputError(message, field="cells")
        for name in ("pieces", "mills") if history.signal else ():
            if (getattr(program, name) or 0) < (before[name] or 0):
                message = _("The usual sample can't be made smaller while a shift is followed up.")
                raise InputError(message, field=name)
        if "approved_on" in changed and history.last(Event.SUBMIT_RESULTS, Move.SUBMIT_VALUES):
            message = _("This is fixed once anything has been submitted.")
            raise InputError(message, field="approved_on")
        if history.state == State.RETIRED:
            raise Refused(_("The program is retired."))
        program.save()
        if changed:
            note_event(actor, program, Event.AMEND, "14.2", today(), details=changed)
    return program


def retire(actor: Actor, program: Program, *, reason: str, on: date | None = None) -> Entry:
    with deciding(actor, program, Move.RETIRE) as history:
        return make_move(actor, history.program, Move.RETIRE, on, note=text(reason, "reason"))
