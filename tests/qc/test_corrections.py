import pytest

from ingrade.alerts.actions import close
from ingrade.errors import Refused
from qc.actions.holds import lift_hold
from qc.actions.shipping import dispose
from qc.models import Disposition, Sample
from tests.cast import browser_of, run_jobs
from tests.qc.mill import TWO_LOW, shift


def as_shown(client, url):
    form = client.get(url).context["form"]
    return {field.name: str(field.value()) for field in form if field.value() not in (None, False)}


def test_fault_7_a_corrected_value_is_followed_by_chart_dashboard_and_alert(mill):
    mill.test(shift(0), ["1.40"] * 5)
    slip = mill.test(shift(1), ["1.45", "1.45", "0.75", "1.45", "1.45"])
    mill.test(shift(2), ["1.44"] * 5)
    assert (mill.sums, mill.line.status) == ([50_000, 190_000, 200_000], "suspect")
    client, url = browser_of(mill.cast.operator), f"/samples/{slip.uuid}/correct/"

    client.post(url, as_shown(client, url) | {"moe_3": "1.75", "reason": "Typed 0 for 1"})
    run_jobs()

    assert client.get(mill.url).context["chart"].panes[1].series[0].values == [50_000, 0, 10_000]
    assert mill.line.status == "in_control"
    assert [alert.cause_gone for alert in mill.alerts] == [True]
    home = client.get("/").text
    assert "Hold awaits review" in home
    assert "In control" not in home
    assert str(slip.pieces.get(number=3).readings["moe"]) == "0.75 Mpsi"


def test_fault_7_a_void_in_mid_series_can_bring_a_signal(mill):
    mill.test(shift(0), ["1.35"] * 5)
    good = mill.test(shift(1), ["1.70"] * 5)
    mill.test(shift(2), ["1.35"] * 5)

    browser_of(mill.cast.operator).post(f"/samples/{good.uuid}/void/", {"reason": "Other grade"})
    run_jobs()

    assert (mill.sums, mill.line.status, mill.line.sample_count) == (
        [100_000, 200_000],
        "suspect",
        2,
    )
    assert len(mill.alerts) == 1


@pytest.mark.parametrize("action", ["correct", "void"])
def test_fault_3_a_change_needs_a_reason(mill, action):
    sample, client = mill.test(shift(0)), browser_of(mill.cast.operator)
    url = f"/samples/{sample.uuid}/{action}/"

    page = client.post(url, as_shown(client, url) | {"moe_1": "1.7", "reason": " "})

    assert "reason" in page.context["form"].errors
    assert Sample.objects.current().get() == sample


def test_fault_3_changing_a_reviewed_value_reopens_the_review(mill):
    sample = mill.test(shift(0), TWO_LOW)
    (alert,) = mill.alerts
    close(mill.cast.inspector, alert, "Seen", seen=alert.edition)

    mill.correct(sample, ["1.21", "1.21", "1.70", "1.70", "1.70"])

    assert [(each.pk, each.state) for each in mill.alerts] == [(alert.pk, "open")]


def test_fault_17_the_second_of_two_tabs_is_refused_and_keeps_its_input(mill):
    sample, client = mill.test(shift(0)), browser_of(mill.cast.operator)
    url = f"/samples/{sample.uuid}/correct/"
    one, other = as_shown(client, url), as_shown(client, url)

    client.post(url, one | {"moe_1": "1.71", "reason": "First"})
    page = client.post(url, other | {"moe_1": "1.72", "reason": "Second"})

    assert "already been corrected" in page.text
    assert 'value="1.72"' in page.text
    assert Sample.objects.current().get().reason == "First"


def test_a_correction_keeps_what_the_form_does_not_show(mill, ingrade, tmp_path):
    file = tmp_path / "lab.csv"
    rows = [f"7,2025-01-06 08:00:41,P{n},{1600 + n},3.49\n" for n in range(5)]
    file.write_text("sample,tested_at,piece,MOE (ksi),width\n" + "".join(rows))
    ingrade("import", file, "--line", "west-1650")
    old, client = Sample.objects.get(), browser_of(mill.cast.operator)
    url = f"/samples/{old.uuid}/correct/"
    data = as_shown(client, url) | {"note": "Late note", "reason": "Note"}

    asked = client.post(url, data)
    client.post(url, data | {"confirmed": asked.context["form"].answer})

    new = Sample.objects.current().get()
    columns = ("label", "entered", "broke")
    assert (new.supersedes, new.tested_at) == (old, old.tested_at)
    assert list(new.pieces.values(*columns)) == list(old.pieces.values(*columns))


def test_a_correction_keeps_its_place_among_samples_of_one_time(mill):
    first = mill.test(shift(0), ["1.40"] * 5)
    mill.test(shift(0), ["1.70"] * 5)

    mill.correct(first, ["1.41"] * 5)

    assert mill.sums == [40_000, 0]


def test_voiding_the_cause_lifts_no_hold_and_a_second_person_does(mill):
    mill.test(shift(0))
    cause = mill.test(shift(1), TWO_LOW)
    mill.test(shift(1, 3))
    mill.lot(1)
    episode = mill.line.episodes.get()
    with pytest.raises(Refused, match="still call for this hold"):
        lift_hold(mill.cast.inspector, episode, "Looks fine")

    mill.void(cause, by=mill.cast.manager)
    assert mill.reasons() == ["held"]
    with pytest.raises(Refused, match="second person"):
        lift_hold(mill.cast.manager, episode, "I voided it")

    browser_of(mill.cast.inspector).post(f"/holds/{episode.pk}/lift/", {"reason": "Saw the tags"})
    assert mill.reasons() == ["awaits_release"]
    assert "inspector lifted the hold: Saw the tags" in mill.alerts[0].summary
    assert mill.standing.title == "In control"


def test_the_agency_is_told_when_a_manager_lifts_a_hold(mill):
    mill.void(mill.test(shift(0), TWO_LOW))
    (alert,) = mill.alerts
    close(mill.cast.inspector, alert, "Seen", seen=alert.edition)

    lift_hold(mill.cast.manager, mill.line.episodes.get(), "Checked")

    assert mill.alerts[0].state == "open"


def test_a_void_before_the_checks_ran_still_leaves_the_hold(mill):
    mill.void(mill.test(shift(0), TWO_LOW, check=False))

    assert mill.standing.title == "Hold awaits review"


def test_a_new_retest_ends_a_hold_whose_cause_is_gone(mill):
    mill.void(mill.test(shift(0), TWO_LOW))

    mill.retest(shift(0, 4))

    assert mill.standing.title == "In control"


def test_a_retest_corrected_into_a_pass_lifts_no_hold(mill):
    mill.test(shift(0), TWO_LOW)
    mill.lot(0)
    failed = mill.retest(shift(0, 3), "1.40")

    mill.correct(failed, ["1.60"] * 30)

    assert (mill.line.status, mill.standing.title) == ("in_control", "Hold awaits review")
    assert mill.reasons() == ["must_regrade"]


def test_voiding_a_failed_retest_does_not_let_a_later_pass_clear_the_lumber(mill):
    mill.test(shift(0), TWO_LOW)
    mill.lot(0)
    mill.void(mill.retest(shift(0, 3), "1.40"))

    mill.retest(shift(0, 4))

    assert (mill.reasons(), mill.standing.title) == (["must_regrade"], "Hold awaits review")


def test_a_late_good_sample_that_breaks_a_run_lifts_no_hold(mill):
    for number in (0, 1, 3):
        mill.test(shift(number), broke=1)

    late = mill.test(shift(2))

    assert mill.standing.title == "Hold awaits review"
    review = browser_of(mill.cast.inspector).get(mill.standing.steps[0].url)
    assert late.get_absolute_url() in review.text


def test_correcting_the_correction_brings_back_the_same_alert_and_the_hold(mill):
    mended = mill.correct(mill.test(shift(0), TWO_LOW))
    lift_hold(mill.cast.manager, mill.line.episodes.get(), "Checked")

    mill.correct(mended, TWO_LOW)

    assert [alert.cause_gone for alert in mill.alerts] == [False]
    assert (mill.line.episodes.get().hold, mill.standing.title) == ("held", "Suspect")


def test_when_the_retest_for_a_voided_signal_fails_a_later_pass_does_not_clear_its_lumber(mill):
    mill.lot(0)
    mill.void(mill.test(shift(0), TWO_LOW))
    mill.test(shift(0, 3)), mill.test(shift(1))

    mill.retest(shift(1, 3), "1.30")
    mill.repair(shift(1, 4))
    mill.witness(mill.qualify(shift(1, 5)))
    mill.retest(shift(1, 6))
    mill.test(shift(2)), mill.lot(2)

    assert mill.reasons() == ["must_regrade", "clear"]
    assert mill.standing.title == "Hold awaits review"


def test_withdrawing_the_retest_that_ended_a_voided_signals_hold_brings_the_hold_back(mill):
    lot = mill.lot(0)
    mill.void(mill.test(shift(0), TWO_LOW))
    mill.test(shift(0, 3))
    retest = mill.retest(shift(1))
    dispose(mill.cast.manager, mill.line, [lot], Disposition.Outcome.RELEASED)

    mill.void(retest)

    assert (mill.reasons(), mill.standing.title) == (["held"], "Hold awaits review")


def test_a_correction_after_the_qualification_does_not_question_the_regrading(mill):
    mill.test(shift(0), TWO_LOW), mill.retest(shift(0, 3), "1.30"), mill.repair(shift(0, 4))
    qualification = mill.qualify(shift(0, 12))
    mill.correct(mill.test(shift(1)), ["1.61"] * 5)
    mill.lot(0), mill.lot(1)

    mill.witness(qualification)

    assert mill.reasons() == ["must_regrade", "held"]
    assert "Regrade production from" in mill.standing.text
    assert "no longer" not in mill.alerts[0].summary
    review = browser_of(mill.cast.inspector).get(mill.standing.steps[0].url).text
    assert ("either way" in review, "Entered late" in review) == (True, False)
    lift_hold(mill.cast.inspector, mill.line.episodes.get(), "A slip of the finger")
    assert mill.reasons() == ["must_regrade", "awaits_release"]
