"""Takes a program to any state, through the actions."""

from contextlib import contextmanager
from datetime import date
from io import BytesIO

from django.db import transaction
from pypdf import PdfReader

from derivation.actions.approval import approve, override
from derivation.actions.data_sets import store_data_set
from derivation.diagnostics import checks_of
from ingrade.accounts.models import Role
from ingrade.jobs.queues import Queue
from ingrade.jobs.runner import drain
from ingrade.standards.steps import Outcome
from ingrade.tables import ReadOptions
from monitoring.actions.batches import add_data
from monitoring.actions.programs import open_program
from monitoring.actions.uploads import Upload
from monitoring.decisions import DECISIONS
from monitoring.history import History, today
from monitoring.models import Program
from monitoring.reports.corroboration import corroboration_pdf
from tests.monitoring.lumber import lumber_csv

MOR, MOE = "No.2 2x4 MOR", "No.2 2x4 MOE"
TERMS = {
    "production": 2000,
    "objectives": "Find a fall.",
    "sampling_plan": "Six mills.",
    "test_methods": "Bending.",
}
# The 2nd lowest of 60, 6500 exp(0.25 * -1.96), at 144 in. and over 2.1, is 1,676.
PUBLISHED = {MOR: 1700, MOE: 1_600_000}


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def sound_arguments(kind):
    """What each decision needs to succeed, as the API takes it."""
    return {
        "cancel_round": {"reason": "Planned by mistake"},
        "act_on_correction": {"note": "The corrected data stand"},
        "respond": {
            "cause": "Young logs",
            "responses": ["resource"],
            "response": "No logs under 20 years",
            "implications": "Wider sizes come from older logs",
            "affected": [MOR],
            "acceptable_range": 0.05,
        },
        "resolve": {"note": "The rule is in force"},
        "start_reassessment": {"objectives": "New values", "plan": "As before", "cause": "Beetles"},
        "end_unchanged": {"note": "Nothing fell"},
        "return_values": {"reason": "Explain the sampling", "on": today()},
        "return_results": {"reason": "Explain the sampling", "on": today()},
        "approve_values": {"authority": "Board, minute 7", "on": today(), "effective_on": today()},
        "approve_results": {"authority": "Board, minute 6", "on": today()},
        "retire": {"reason": "No longer sawn"},
    }.get(kind, {})


class Agency:
    def __init__(self, cast):
        self.cast, self.engineer = cast, cast.engineer

    def open(self, baseline=None, **terms):
        baseline = baseline or Upload(lumber_csv(), "baseline.csv")
        terms = {"species": "Simulated pine", "cells": [MOR, MOE], "published": PUBLISHED} | terms
        self.pk = open_program(self.engineer, self.cast.agency, baseline, **TERMS | terms).pk
        return self

    @property
    def program(self):
        return Program.objects.get(pk=self.pk)

    @property
    def history(self):
        return History(self.program)

    @property
    def state(self):
        return self.program.state

    @property
    def url(self):
        return f"/monitoring/{self.pk}/"

    def add(self, content, *, on: date | None = None, close=True, check=True, **said):
        tests = content if isinstance(content, Upload) else Upload(content, "a.csv", tested_on=on)
        found = add_data(self.engineer, self.program, tests, close=close, **said)
        if check:
            drain(Queue.SLOW)
        return self.history.rounds[found.pk]

    def test(self, level=1.0, **said):
        return self.add(lumber_csv(level), **said)

    def do(self, kind, **arguments):
        entry = DECISIONS[kind].act(
            self.engineer, self.program, **sound_arguments(kind) | arguments
        )
        drain(Queue.SLOW)
        return entry

    def report(self):
        pages = PdfReader(BytesIO(corroboration_pdf(self.history))).pages
        return " ".join(" ".join(page.extract_text() for page in pages).split())

    def correct(self, data_set, content):
        said = {"name": data_set.name, "supersedes": data_set, "reason": "A wrong load cell"}
        store_data_set(self.engineer, self.cast.agency, content, "b.csv", ReadOptions(), **said)

    def second_engineer_approves(self, derivation=None, effective_on=None):
        derivation = derivation or self.history.draft
        if not hasattr(self, "reviewer"):
            self.reviewer = self.cast.add("reviewer", Role.ENGINEER, self.cast.agency)
        if failed := [check.number for check in checks_of(derivation, Outcome.FAILED)]:
            override(self.engineer, derivation, failed, "A small simulated sample")
        approve(self.reviewer, derivation, effective_on)
