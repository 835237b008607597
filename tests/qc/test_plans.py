from datetime import timedelta

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from ingrade.accounts.models import User
from ingrade.errors import Refused
from qc.actions.plans import Letter, approve_plan
from tests.cast import browser_of, run_jobs
from tests.qc.mill import Mill, shift

ONE_LOW = ["1.25", "1.6", "1.6", "1.6", "1.6"]


def proposal(client, mill, **changes):
    context = client.get(f"{mill.url}plan/new/").context
    fields = [*context["form"], *context["proposal"]]
    shown = {
        f.name: str(f.value()) for f in fields if f.value() is not None and f.value() is not False
    }
    return shown | {"reason": "The agency's table"} | changes


def test_fault_4_old_samples_keep_the_limit_and_verdict_that_judged_them(cast):
    with time_machine.travel(shift(0), tick=False) as clock:
        mill = Mill(cast)
        mill.test(shift(0), ONE_LOW)
        for number, min_e in [(1, 1_260_000), (2, 1_240_000)]:
            clock.move_to(shift(number, 0))
            mill.change_plan(min_e=min_e, cusum_limit=190_000 + number)
            clock.move_to(shift(number))
            mill.test(shift(number), ONE_LOW)
    mill.test(shift(0, 5), ONE_LOW)

    results = mill.line.results.all()
    assert [(r.version.number, r.low) for r in results] == [(1, 0), (1, 0), (2, 1), (3, 0)]
    chart = browser_of(mill.cast.reader).get(mill.url).context["chart"]
    assert chart.panes[1].series[1].values == [186_000, 186_000, 190_001, 190_002]


def test_a_sample_whose_clock_ran_ahead_keeps_its_version(cast):
    with time_machine.travel(shift(0), tick=False):
        mill = Mill(cast)
        mill.test(shift(0) + timedelta(minutes=3), ONE_LOW)
        mill.change_plan(min_e=1_260_000)

    assert mill.line.results.get().low == 0


def test_a_version_takes_effect_only_once_the_agency_approves(mill):
    client = browser_of(mill.cast.manager)
    client.post(f"{mill.url}plan/new/", proposal(client, mill, min_e="1,260,000"))
    mill.test(None, ONE_LOW)
    assert client.post(f"{mill.url}plan/2/").status_code == 403
    assert "awaits the agency" in browser_of(mill.cast.inspector).get("/").text

    browser_of(mill.cast.inspector).post(f"{mill.url}plan/2/")
    mill.test(None, ONE_LOW)

    assert [result.low for result in mill.line.results.all()] == [0, 1]


def test_nobody_approves_their_own_or_a_replaced_version(mill):
    replaced, latest = mill.propose(min_e=1_240_000), mill.propose(min_e=1_250_000)

    with pytest.raises(Refused, match="someone else must approve"):
        approve_plan(mill.cast.engineer, latest)
    with pytest.raises(Refused, match="later version"):
        approve_plan(mill.cast.inspector, replaced)


def test_a_manager_records_the_letter_only_where_the_agency_has_no_login(mill):
    version, cast = mill.propose(sample_size=6), mill.cast
    with pytest.raises(Refused, match="has a login"):
        approve_plan(cast.manager, version, Letter("L-1"))
    User.objects.filter(username__in=["inspector", "engineer"]).update(is_active=False)
    with pytest.raises(PermissionDenied):
        approve_plan(cast.operator, version, Letter("L-1"))
    client, url = browser_of(cast.manager), f"{mill.url}plan/2/"
    assert "file" in client.post(url, {"letter": "L-1"}).context["form"].errors

    client.post(url, {"letter": "L-1", "file": SimpleUploadedFile("l.html", b"<b>Approved</b>")})
    run_jobs()

    assert mill.line.plan_version().plan.sample_size == 6
    download = client.get(f"{url}letter/")
    assert b"".join(download.streaming_content) == b"<b>Approved</b>"
    assert download["Content-Disposition"].startswith("attachment")
    assert browser_of(cast.outsider).get(f"{url}letter/").status_code == 404


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("min_e", "1,460,000", "they look reversed"),
        ("cusum_limit", "-186000", "greater than zero"),
        ("cusum_limit", "186.000", "whole number"),
        ("sample_size", "0", "greater than zero"),
        ("retest_low", "30", "fewer than the retest"),
        ("qualification_sizes", "78: 2, 53: 1", "rising sizes"),
        ("span", "NaN", "Enter a number"),
    ],
)
def test_fault_8_reversed_or_negative_limits_are_refused_in_plain_words(mill, field, value, cause):
    client = browser_of(mill.cast.manager)

    page = client.post(f"{mill.url}plan/new/", proposal(client, mill, **{field: value}))

    assert cause in page.context["form"].errors[field][0]
    assert mill.line.plans.count() == 1


def test_an_empty_limit_is_solved(mill):
    client = browser_of(mill.cast.manager)
    data = proposal(client, mill, e="1800000", cusum_reference="1750000", cusum_limit="")

    client.post(f"{mill.url}plan/new/", data)

    assert mill.line.plans.latest("number").plan.cusum_limit == 260_000


def test_fault_17_a_proposal_from_a_second_tab_is_refused_and_keeps_its_input(mill):
    client, url = browser_of(mill.cast.manager), f"{mill.url}plan/new/"
    one, other = proposal(client, mill, retest_size="40"), proposal(client, mill, retest_size="45")

    client.post(url, one)
    page = client.post(url, other)

    assert "was proposed after you opened the form" in page.text
    assert 'value="45"' in page.text
    assert mill.line.plans.count() == 2


def test_an_agencys_table_in_thousands_is_refused(mill):
    client = browser_of(mill.cast.manager)
    table = {"cusum_reference": "1450", "min_e": "1230", "retest_mean": "1450"}

    page = client.post(f"{mill.url}plan/new/", proposal(client, mill, **table))

    assert "looks like thousands" in page.text
    assert mill.line.plans.count() == 1
