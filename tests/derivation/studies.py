"""Simulated data sets and derivations, made through the actions."""

import csv
import io
from datetime import date

from derivation.actions.approval import approve, override
from derivation.actions.data_sets import store_data_set
from derivation.actions.derivations import start_derivation
from derivation.diagnostics import checks_of
from derivation.models import Derivation
from ingrade.accounts.models import Role
from ingrade.standards.steps import Outcome
from ingrade.tables import ReadOptions
from tests.cast import run_jobs
from tests.standards.d1990.simulated import cell, ramp


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, dict.fromkeys(name for row in rows for name in row))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def one_cell(least=3990, **columns):
    """Sixty No.2 2x4s at 17 to 1, whose tolerance limit is `least` + 10.

    By hand, for 4,000 psi: Fb of a 2x4 at 144 in. is 4000 (59.5 / 144)^0.14 / 2.1 = 1,683.07.
    """
    return cell(size="2x4", mor=ramp(least), span=59.5, **columns)


def stored(cast, rows, name="Tests", **given):
    content = as_csv(rows)
    return store_data_set(
        cast.engineer, cast.agency, content, "tests.csv", ReadOptions(), name=name, **given
    )


def fresh(derivation):
    return Derivation.objects.get(pk=derivation.pk)


def derived(cast, *data_sets, options=None, name="Study", species="Spruce", **given):
    started = start_derivation(
        cast.engineer, cast.agency, data_sets, options, name=name, species=species, **given
    )
    run_jobs()
    return fresh(started)


def reviewer_of(cast):
    if not hasattr(cast, "reviewer"):
        cast.reviewer = cast.add("reviewer", Role.ENGINEER, cast.agency)
    return cast.reviewer


def cleared(cast, derivation):
    failed = [check.number for check in checks_of(derivation, Outcome.FAILED)]
    override(cast.engineer, derivation, failed, "A simulated study")
    return derivation


def published(cast, derivation, day=date(2020, 1, 1)):
    approve(reviewer_of(cast), cleared(cast, derivation), day)
    return fresh(derivation)
