import pytest
from django.core.exceptions import PermissionDenied

from ingrade.errors import Refused
from ingrade.standards import InputError
from qc.actions import cycle
from qc.actions.lines import Certificate, open_line
from qc.actions.shipping import dispose
from qc.models import Disposition
from tests.cast import browser_of, run_jobs
from tests.qc.mill import TWO_LOW, Mill, shift


def next_steps(mill):
    return [step.label for step in mill.standing.steps]


def test_a_passed_retest_restarts_the_sum_in_the_same_alert(mill):
    for number in range(3):
        mill.test(shift(number), ["1.35"] * 5)
    assert next_steps(mill) == ["Enter the bending retest"]

    mill.retest(shift(2, 4), "1.45")
    mill.test(shift(3), ["1.44"] * 5)

    assert mill.sums == [100_000, 200_000, 300_000, 0, 10_000]
    assert (mill.standing.title, len(mill.alerts)) == ("In control", 1)
    mill.test(shift(4), TWO_LOW)
    assert len(mill.alerts) == 2


def test_a_short_retest_decides_nothing(mill):
    mill.test(shift(0), TWO_LOW)

    mill.retest(shift(0, 3), count=29)

    assert mill.line.status == "suspect"


def test_from_a_failed_retest_to_requalification_each_step_is_named(mill):
    mill.test(shift(0), TWO_LOW)
    mill.retest(shift(0, 3), broke=3)
    assert (mill.line.status, next_steps(mill)) == (
        "out_of_control",
        ["Record the corrective action"],
    )
    assert mill.alerts[0].get_severity_display() == "Critical"

    mill.retest(shift(0, 4))
    mill.test(shift(0, 5))
    assert (mill.line.status, mill.line.sample_count) == ("out_of_control", 4)

    mill.repair(shift(0, 6))
    assert next_steps(mill) == ["Enter the bending qualification"]
    sample = mill.qualify(shift(0, 7))
    assert (mill.line.status, next_steps(mill)) == ("out_of_control", ["Record the witness"])

    mill.witness(sample)
    assert (mill.standing.title, len(mill.alerts)) == ("In control", 1)


def test_the_plan_may_waive_the_witness_of_a_requalification(cast):
    mill = Mill(cast, requalification_witness=False)
    mill.test(shift(0), TWO_LOW)
    mill.retest(shift(0, 3), "1.40")
    mill.repair(shift(0, 4))

    mill.qualify(shift(0, 5))

    assert mill.standing.title == "In control"


def test_the_plan_may_escalate_repeated_episodes(cast):
    mill = Mill(cast, escalate_episodes=2)
    mill.test(shift(0), TWO_LOW)
    mill.retest(shift(0, 3))

    mill.test(shift(5), TWO_LOW)

    assert mill.line.status == "out_of_control"
    assert "Signals keep coming back" in mill.standing.text


def test_actions_that_the_state_forbids_are_refused_with_the_reason(mill):
    signal = mill.test(shift(0), TWO_LOW)
    lot = mill.lot(0)

    page = browser_of(mill.cast.operator).post(
        f"{mill.url}corrective-action/", {"cause": "Roller", "correction": "Replaced"}
    )
    assert "not out of control" in page.text
    with pytest.raises(Refused, match="not a passed qualification"):
        mill.witness(signal)
    with pytest.raises(Refused, match="A retest is due"):
        dispose(mill.cast.manager, mill.line, [lot], Disposition.Outcome.RELEASED)
    with pytest.raises(Refused, match="its opening stands"):
        open_line(mill.cast.manager, mill.line, Certificate(reference="Again", at=shift(1)))


def test_a_corrective_action_cannot_precede_the_failure(mill):
    mill.test(shift(0), TWO_LOW)
    mill.retest(shift(0, 3), "1.40")

    with pytest.raises(InputError, match="out of control later"):
        mill.repair(shift(0, 1))


def test_a_new_grade_qualifies_only_before_the_agency(cast):
    mill = Mill(cast, opened=False)
    mill.test(shift(0))
    failed = mill.qualify(shift(1), "1.49")
    with pytest.raises(Refused):
        mill.witness(failed)
    passed = mill.qualify(shift(2), "1.50")
    mill.test(shift(3))
    mill.lot(0), mill.lot(3)
    assert mill.reasons() == ["unqualified"] * 2
    with pytest.raises(PermissionDenied):
        cycle.witness(cast.manager, passed)

    browser_of(cast.inspector).post(f"{mill.url}witness/", {"sample": passed.uuid})
    run_jobs()

    assert (mill.line.status, mill.reasons()) == ("in_control", ["unqualified", "clear"])


def test_a_witness_whose_sample_is_corrected_is_flagged_and_no_longer_counts(cast):
    mill = Mill(cast, opened=False)
    sample = mill.qualify(shift(0))
    mill.witness(sample)

    mill.correct(sample, ["1.56"] * 53)

    assert mill.line.status == "unqualified"
    assert mill.line.decisions.get().cause_gone


def test_mel_qualifies_and_retests_in_the_mode_that_needs_it(cast):
    mill = Mill(cast, grade="M-11", opened=False)
    mill.witness(mill.qualify(shift(0)))
    assert "Enter the tension qualification" in next_steps(mill)
    mill.witness(mill.qualify(shift(0, 3), None, mode="tension"))

    mill.test(shift(1), [None] * 5, broke=2, mode="tension")
    mill.retest(shift(1, 3))
    assert next_steps(mill) == ["Enter the tension retest"]

    mill.retest(shift(1, 4), None, mode="tension")
    assert mill.line.status == "in_control"


def test_a_certified_line_opens_from_its_sums_and_its_history_holds_nothing(cast):
    mill = Mill(cast, opened=False)
    mill.test(shift(0), ["1.20"] * 5)
    open_line(cast.manager, mill.line, Certificate(reference="C-7", at=shift(1, 0), cusum=150_000))
    run_jobs()
    assert mill.line.status == "in_control"
    assert [alert.title for alert in mill.alerts] == ["west-1650: opened from a certificate"]

    mill.test(shift(1), ["1.41"] * 5)

    assert mill.sums == [250_000, 190_000]
    assert mill.line.episodes.get().hold_from == shift(1, 0)


def test_a_failed_qualification_that_was_not_due_is_reported(mill):
    mill.qualify(shift(0), broke=3)
    assert [alert.title for alert in mill.alerts] == ["west-1650: a qualification sample failed"]
    assert mill.line.status == "in_control"

    mill.qualify(shift(1), broke=4)  # over the retest's two in thirty
    assert mill.line.status == "out_of_control"


def test_a_qualification_counts_only_after_the_correction(mill):
    mill.test(shift(0), TWO_LOW)
    mill.retest(shift(0, 3), "1.40")
    sample = mill.qualify(shift(0, 6))
    with pytest.raises(InputError, match="Give the time"):
        mill.repair(None)

    mill.repair(shift(0, 7))
    assert next_steps(mill) == ["Enter the bending qualification"]

    mill.repair(shift(0, 5))
    mill.witness(sample)
    assert mill.line.status == "in_control"


def test_a_retest_that_is_past_saving_cannot_be_abandoned(mill):
    mill.test(shift(0), TWO_LOW)

    mill.retest(shift(0, 3), "1.25", count=29)

    assert mill.line.status == "out_of_control"


def test_a_company_cannot_open_a_line_that_has_begun_to_qualify(cast):
    mill = Mill(cast, opened=False)
    mill.qualify(shift(0), broke=20)

    with pytest.raises(Refused, match="begun to qualify"):
        open_line(cast.manager, mill.line, Certificate(reference="x", at=shift(1)))


def test_a_wrong_opening_can_be_corrected_and_the_agency_is_told(mill):
    mill.test(shift(1), ["1.44"] * 5)

    open_line(mill.cast.manager, mill.line, Certificate(reference="C-1", at=shift(0), cusum=40_000))
    run_jobs()

    assert (mill.sums, len(mill.alerts)) == ([50_000], 1)


def test_a_grade_that_failed_its_qualification_in_tension_does_not_qualify_in_bending_alone(cast):
    mill = Mill(cast, opened=False)
    mill.qualify(shift(0), None, mode="tension", broke=10)

    mill.witness(mill.qualify(shift(0, 3)))
    assert "test 53 pieces in tension" in mill.standing.text

    mill.witness(mill.qualify(shift(0, 4), None, mode="tension"))
    assert mill.standing.title == "In control"


def test_a_short_retest_that_signals_is_shown_as_the_signal(mill):
    sample = mill.retest(shift(0), count=5, broke=2)

    page = browser_of(mill.cast.operator).get(sample.get_absolute_url()).text

    assert "Signal: strength" in page
    assert "Too few pieces" not in page
