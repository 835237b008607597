from dataclasses import replace
from datetime import date, timedelta
from io import BytesIO

import numpy as np
import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from pypdf import PdfReader
from scipy import stats

from derivation.scl.actions.values import open_from_certificate
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d5456 import Property
from qc.scl.actions.evaluations import draft_evaluation, sign_evaluation
from qc.scl.actions.lines import create_line
from qc.scl.evaluation.fits import fits_of
from qc.scl.evaluation.period import period_of
from qc.scl.jobs import watch_lines
from qc.scl.program import Program, start_of
from tests.cast import api_of, browser_of, run_jobs
from tests.scl.plant import ONE_LOW, OPENED, SclPlant, day
from tests.scl.products import VALUES, qualified
from tests.standards.d5456.samples import normal

WEAK = [5600, 5800, 6000, 6200, 6400]


def lots_of(mean, cov, lots=12):
    """Each lot has pieces from across the range, so that their means are alike."""
    values = np.sort(normal(5 * lots, mean, cov)).round(2)
    return {number: values[number::lots].tolist() for number in range(lots)}


def stress(mean, cov, n=60, m=8):
    """The normal tolerance limit over 2.1, taken from 3.5 to 12 in."""
    k = stats.nct.ppf(0.75, n - 1, stats.norm.ppf(0.95) * n**0.5) / n**0.5
    return mean * (1 - k * cov) / 2.1 * (3.5 / 12) ** (2 / m)


def bending(evaluation):
    return evaluation.findings["values"][0]


def watch():
    run_jobs()
    watch_lines()
    run_jobs()


def test_an_affirmed_evaluation_is_frozen_with_its_data_and_exclusions(cast, lvl):
    lvl.load(lots_of(10_000, 0.08))
    lvl.retest(0), lvl.void(lvl.test(1, values=[12_345] * 5))
    draft = draft_evaluation(cast.manager, lvl.line)
    assert bending(draft)["kept"]["design_stress"] == pytest.approx(stress(10_000, 0.08))
    assert (bending(draft)["kept"]["n"], bending(draft)["whole"]["n"]) == (60, 70)
    with pytest.raises(PermissionDenied):
        sign_evaluation(cast.manager, draft)

    assert sign_evaluation(cast.inspector, draft).issued is None
    with pytest.raises(Refused, match="already signed"):
        sign_evaluation(cast.engineer, draft)

    reader, url = browser_of(cast.reader), draft.get_absolute_url()
    pdf = reader.get(f"{url}pdf/").content
    text = " ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages)
    assert all(words in text for words in ("Affirmed", "Wrong lot", "12,345", "inspector"))
    assert ("Fitted distributions" in text, "Fb: lognormal" in reader.get(url).text) == (True, True)
    lvl.void(lvl.line.samples.filter(mode="bending").first())
    assert reader.get(f"{url}pdf/").content == pdf
    assert "changed since this was signed" in reader.get(url).text
    assert browser_of(cast.outsider).get(f"{url}pdf/").status_code == 404


def test_a_reduction_makes_a_new_control_level_and_takes_lots_back_in(cast, lvl):
    """All 60 pieces support 2,414 psi. The lots rejected for pieces under 7,430 come back."""
    strengths = lots_of(8340, 0.10)
    lvl.load(strengths)
    low = [number for number, values in strengths.items() if min(values) < 7430]
    lvl.dispose("rejected", low[-1])
    draft = draft_evaluation(cast.engineer, lvl.line)
    assert (bending(draft)["verdict"], bending(draft)["kept"]["n"]) == ("reduce", 55)

    sign_evaluation(cast.inspector, draft)
    run_jobs()

    reduction = draft.findings["reduction"]
    assert (reduction["restored"], reduction["values"][0]["kept"]["n"]) == ([str(low[-1])], 60)
    (_fb, (fit, _logs)), _ft = fits_of(draft.findings, draft.data)
    assert fit.values.tolist() == sorted(x for lot in strengths.values() for x in lot)
    published = stress(8340, 0.10) // 25 * 25
    assert lvl.product.values_at().values["fb"].value == published
    assert lvl.plan.limits["mor"].least_piece == np.ceil(published * 2.1 * (12 / 3.5) ** 0.25)
    assert lvl.reasons()[low[0]] == "held"  # it bears the old marks
    assert len(lvl.alerts("scl-reduced")) == 1


def test_a_grown_spread_lowers_m_and_the_size_factors(cast, lvl):
    lvl.load(lots_of(12_000, 0.16, lots=24))
    assert "up by 1.5 points" in lvl.alerts("scl-margin")[0].summary

    sign_evaluation(cast.inspector, draft_evaluation(cast.manager, lvl.line))

    fb, m = lvl.product.values_at().values["fb"], 0.16**-1.08
    assert (fb.value, fb.m) == (2600, pytest.approx(m, abs=1e-4))
    assert fb.size_factor(24) == pytest.approx(0.5 ** (2 / m), abs=1e-5)
    level = np.ceil(2600 * 2.1 * (12 / 3.5) ** (2 / m))
    told = f"raises its control level from 7,430\xa0psi to {level:,.0f}\xa0psi"
    assert told in lvl.alerts("scl-reduced")[0].summary


def test_a_value_that_rests_on_rejected_lots_needs_the_agencys_reason(cast, lvl):
    lvl.load(lots_of(9500, 0.08) | {20: WEAK, 21: WEAK})
    lvl.dispose("rejected", 20, 21)
    draft = draft_evaluation(cast.manager, lvl.line)
    assert [bending(draft)[part]["verdict"] for part in ("kept", "whole")] == ["affirmed", "reduce"]
    assert bending(draft)["reject_rate"] == pytest.approx(2 / 14)
    with pytest.raises(InputError, match="Say why"):
        sign_evaluation(cast.inspector, draft)
    assert sign_evaluation(cast.inspector, draft, "A press fault, since mended").issued is None


def test_weak_pieces_that_the_curve_misses_and_voided_failures_are_put_to_the_agency(cast, lvl):
    lvl.load(lots_of(11_500, 0.05, lots=20) | {20: [7000] * 5, 21: [7100] * 5})
    lvl.dispose("rejected", 20, 21)
    lvl.void(lvl.test(3, values=ONE_LOW))
    draft = draft_evaluation(cast.manager, lvl.line)

    page = browser_of(cast.reader).get(draft.get_absolute_url()).text
    for words in ("affirmed only by the fitted curve", "9.1 % are under", "in no result: 3."):
        assert words in page
    running = api_of(cast.reader).get("/api/v1/lines/lvl/scl/evaluation").json()["values"][0]
    assert (running["whole"]["verdict"], running["needs_reason"]) == ("affirmed", True)
    assert "too weak for Fb" in lvl.alerts("scl-margin")[0].summary
    with pytest.raises(InputError, match="Say why"):
        sign_evaluation(cast.inspector, draft)


def test_data_from_a_lot_that_left_the_plant_always_stay_in(cast, lvl):
    lvl.load({0: WEAK, 1: WEAK})
    lvl.ship(1, has_left=True)
    lvl.dispose("rejected", 0, 1)

    running = api_of(cast.reader).get("/api/v1/lines/lvl/scl/evaluation").json()

    assert (running["pending"], running["values"][0]["kept"]["n"]) == (False, 5)


def test_the_producer_may_choose_a_lower_value_but_no_higher(cast, lvl):
    lvl.load(lots_of(10_000, 0.08))
    with pytest.raises(InputError, match="less than the published"):
        draft_evaluation(cast.manager, lvl.line, {Property.BENDING: 2700}, "Strong")

    draft = draft_evaluation(cast.manager, lvl.line, {Property.BENDING: 2400}, "Too many rejects")
    sign_evaluation(cast.inspector, draft)

    assert lvl.plan.limits["mor"].least_piece == 6859


def test_a_draft_whose_data_changed_cannot_be_signed(cast, lvl):
    lvl.made(0)
    draft = draft_evaluation(cast.manager, lvl.line)
    lvl.test(0, values=ONE_LOW)
    with pytest.raises(Refused, match="Draft it again"):
        sign_evaluation(cast.inspector, draft)


def test_the_schedule_drafts_at_six_months_and_only_enough_data_restart_it(cast):
    with time_machine.travel(day(150), tick=False) as clock:
        plant = SclPlant(cast)
        plant.made(0)
        watch()
        assert (period_of(plant.line).due_on, plant.alerts("scl-due")) == (date(2025, 7, 6), [])

        clock.move_to(day(160))  # three weeks before
        watch(), watch()
        sign_evaluation(cast.inspector, plant.line.evaluations.get())
        assert period_of(plant.line).due_on == date(2025, 7, 6)  # five pieces affirm nothing

        clock.move_to(day(182))
        watch()
        assert "overdue" in plant.alerts("scl-due")[0].title
        plant.load({n + 1: values for n, values in lots_of(10_000, 0.08).items()})
        sign_evaluation(cast.inspector, draft_evaluation(cast.manager, plant.line))
        clock.shift(timedelta(hours=1))
        plant.test(3)  # entered too late for that evaluation, so it belongs to the next
        watch()
        assert period_of(plant.line).due_on == date(2026, 7, 7)
        assert plant.alerts("scl-due")[0].cause_gone
        assert plant.line.running_evaluation.findings["values"][0]["kept"]["n"] == 5
        assert [a.title for a in plant.alerts("scl-missed")] == [
            "lvl: the bending durability test was missed"
        ]


def test_new_production_counts_from_its_qualification_not_from_its_trial_runs(cast):
    product = qualified(cast, new_since=date(2019, 5, 1))
    line = create_line(cast.manager, product, "new", date(2020, 1, 1))

    assert period_of(line).due_on == date(2020, 7, 1)
    assert Program(line).frequency("bending", start_of(line, date(2020, 3, 30))).pieces == 10


@pytest.mark.parametrize(("margin", "warned"), [(1.029, 1), (1.031, 0)])
def test_a_narrow_margin_is_warned_of(lvl, margin, warned):
    lvl.load(lots_of(2600 * margin / stress(1, 0.08), 0.08))
    assert len(lvl.alerts("scl-margin")) == warned


@pytest.mark.parametrize(("cov", "rejected"), [(0.24, 0), (0.10, 3)])
def test_a_product_too_wild_or_too_often_rejected_to_judge_is_warned_of(cast, lvl, cov, rejected):
    lvl.load(lots_of(8000, cov))
    if rejected:
        lvl.dispose("rejected", *range(rejected))

    assert bending(lvl.line.running_evaluation)["verdict"] == "not_enough_data"
    (alert,) = lvl.alerts("scl-margin")
    assert (alert.cause_gone, "put Fb at risk" in alert.summary) == (False, True)
    draft = draft_evaluation(cast.manager, lvl.line)
    assert "put Fb at risk" in browser_of(cast.reader).get(draft.get_absolute_url()).text


@pytest.mark.parametrize(
    ("change", "evaluated", "pieces", "due"),
    [
        ({}, None, 60, date(2026, 1, 6)),
        ({"value": 2500}, OPENED, 60, date(2026, 1, 6)),
        ({}, date(2025, 1, 16), 10, date(2026, 1, 16)),  # the day of lot 10
        ({"ratio": 0.95}, None, 0, date(2025, 7, 26)),
        ({"value": 2900}, None, 0, date(2025, 7, 26)),
    ],
)
def test_a_reissued_certificate_keeps_the_period_unless_its_data_no_longer_apply(
    cast, change, evaluated, pieces, due
):
    with time_machine.travel(day(20)):
        plant = SclPlant(cast, last_evaluated_on=OPENED)
        plant.load(lots_of(10_000, 0.08))

        open_from_certificate(
            cast.inspector,
            plant.product,
            [replace(VALUES[0], **change), *VALUES[1:]],
            reference="Certificate 2",
            effective_on=day(20).date(),
            last_evaluated_on=evaluated,
            reason="Renewed",
        )
        run_jobs()

    assert bending(plant.line.running_evaluation)["kept"]["n"] == pieces
    assert period_of(plant.line).due_on == due
