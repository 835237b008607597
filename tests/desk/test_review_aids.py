import numpy as np

from ingrade.jobs.schedules import queue_due_schedules
from ingrade.tables import ReadOptions
from qc.actions.imports import import_samples
from tests.cast import browser_of, run_jobs
from tests.qc.mill import TWO_LOW, Mill, shift


def honest(seed):
    return [f"{value:.2f}" for value in np.random.default_rng(seed).normal(1.7, 0.12, 5)]


def aids(actor, clock, query=""):
    clock.shift(61)
    queue_due_schedules()
    run_jobs()
    page = browser_of(actor).get(f"/dashboard/look-at/{query}").context["page"]
    return [(aid.kind, aid.sample, aid.text) for aid in page]


def test_only_a_change_that_removes_a_failure_is_shown(cast, mill, clock):
    harmless = mill.test(shift(0, 0), honest(1))
    mill.correct(harmless, honest(2))
    worsened = mill.test(shift(0, 0.5), honest(3))
    one_low = mill.correct(worsened, ["1.2", *honest(3)[1:]])
    mill.correct(one_low, honest(4))
    failing = mill.test(shift(0, 1), TWO_LOW)
    mill.correct(failing, honest(5))
    broken = mill.test(shift(0, 2), honest(6), broke=2)
    mill.void(broken)

    found = {sample: text for _kind, sample, text in aids(cast.inspector, clock, "?kind=turned")}

    assert found == {
        one_low: "Low or broken pieces went from 1 to 0. operator corrected it: Misread",
        failing: "As first entered, this sample failed its checks. operator corrected it: Misread",
        broken: "As first entered, this sample failed its checks. operator voided it: Wrong line",
    }
    mill.test(shift(0, 3), honest(7))
    assert len(aids(cast.inspector, clock)) == 3
    assert aids(cast.outsider, clock) == []
    assert browser_of(cast.outsider).get("/dashboard/look-at/?line=west-1650").status_code == 404
    clock.move_to(shift(62))
    assert aids(cast.inspector, clock) == []


def test_a_correction_that_keeps_the_sum_under_its_limit_is_shown(cast, mill, clock):
    # No piece is low. Each mean adds 100,000 to the sum, whose limit is 186,000.
    mill.test(shift(0, 0), ["1.25", "1.30", "1.35", "1.40", "1.45"])
    second = mill.test(shift(0, 1), ["1.24", "1.29", "1.35", "1.41", "1.46"])
    mill.correct(second, ["1.24", "1.29", "1.35", "1.41", "1.56"])

    assert [(kind, sample) for kind, sample, _text in aids(cast.inspector, clock)] == [
        ("turned", second)
    ]


def test_a_file_is_late_only_for_tests_made_since_the_line_was_set_up(cast, mill, clock):
    clock.move_to(shift(10))
    for name, shifts in (("old.csv", [-9, -8]), ("mixed.csv", [-7, 2, 3, 9])):
        rows = [f"{n},{shift(n).isoformat()},{e},no" for n in shifts for e in honest(n + 9)]
        content = "\n".join(["sample,tested_at,moe,broke", *rows]).encode()
        import_samples(cast.operator, mill.line, content, name, ReadOptions(), is_history=True)

    assert [text for _kind, _sample, text in aids(cast.inspector, clock)] == [
        "mixed.csv: 2 samples were entered up to 4 days after their tests."
    ]


def test_late_copied_and_uniform_samples(cast, clock):
    clock.move_to(shift(-9))
    mill = Mill(cast)
    clock.move_to(shift(0, 3))
    mill.test(shift(-10), honest(8))  # before the line was set up
    oldest = mill.test(shift(-8, 3), honest(1))
    mill.test(shift(-3), honest(2))
    mill.test(shift(-2, 4), honest(3))  # 23 hours ago
    copied = mill.test(shift(0, 1), honest(2)[::-1])
    flat = mill.test(shift(0, 2), ["1.65"] * 5)

    found = {kind: (sample, text) for kind, sample, text in aids(cast.inspector, clock)}

    assert found["late"] == (oldest, "2 samples were entered up to 4 days after their tests.")
    assert (found["repeated"][0], found["uniform"][0]) == (copied, flat)
    mill.correct(flat, honest(4))
    assert "has changed since" in browser_of(cast.inspector).get("/dashboard/look-at/").text
    assert {kind for kind, _sample, _text in aids(cast.inspector, clock)} == {"late", "repeated"}
