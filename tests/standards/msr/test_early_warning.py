import numpy as np
import pytest

from ingrade.standards import msr
from tests.standards.msr.lines import PLAN, pieces, retest, routine, simulated


def after(*means):
    """Means in thousands of psi."""
    return msr.outlook(simulated(np.repeat(np.array(means)[:, None] * 1000.0, 5, axis=1)), PLAN)


def texts(found, sign):
    return " ".join(warning.text for warning in found.warnings if warning.sign == sign)


def share_warned(margin, cov):
    moe = PLAN.e * (1 + margin) * np.random.default_rng(4).normal(1, cov, (300, 25, 5))
    return np.mean([bool(msr.outlook(simulated(rows), PLAN).warnings) for rows in moe])


def test_simulated_lines_are_left_in_peace_above_grade_and_warned_under_it():
    assert share_warned(0.07, 0.11) < 0.02
    assert share_warned(0.25, 0.14) < 0.02
    assert share_warned(-0.03, 0.11) > 0.9


def test_a_slide_that_stays_above_the_grade_says_nothing():
    assert after(*range(1900, 1500, -20)).warnings == ()


def test_a_small_shortfall_that_the_cusum_never_sees_is_warned_of():
    found = after(*[1470] * 8)
    assert "2.0 % under" in texts(found, "ewma")
    assert "last eight" in texts(found, "run")
    assert after(*[1470] * 7).warnings == after(*[1500] * 8).warnings == ()


@pytest.mark.parametrize(
    ("means", "words"),
    [
        ((1350, 1700, 1350), "Two of the last three"),
        ((1420, 1420, 1700, 1420, 1420), "Four of the last five"),
        ((1700, 1650, 1600, 1550, 1520, 1490), "fallen through six"),
    ],
)
def test_a_run_is_named_while_it_lasts(means, words):
    assert words in texts(after(*means), "run")
    assert not texts(after(*means, 1600), "run")


def test_a_recovery_is_not_called_a_fall():
    assert "fallen" not in texts(after(1440, 1450, 1460, 1470, 1480, 1490), "run")


def test_the_series_against_plain_sums():
    moe = np.random.default_rng(5).normal(1_600_000, 260_000, (30, 5)).round()
    found = msr.outlook(simulated(moe), PLAN)
    assert found.ewma[-1] == pytest.approx(
        np.average(moe.mean(axis=1), weights=0.8 ** -np.arange(30))
    )
    cov = moe[10:].std(ddof=1) / moe[10:].mean()
    assert found.cov[-1] == pytest.approx(cov)
    assert np.isnan(found.cov[:6]).tolist() == [True] * 5 + [False]
    assert f"100 pieces is {100 * cov:.1f} %, and the grade assumes 11 %" in texts(found, "cov")


def test_retests_and_short_samples_are_gaps():
    samples = [
        routine(),
        retest(*pieces(900_000)),
        routine(*pieces(900_000), size=1),
        routine(size=0),
    ]
    found = msr.outlook(msr.Samples.of(samples), PLAN)
    assert found.ewma == pytest.approx([1_600_000, np.nan, np.nan, np.nan], nan_ok=True)
    assert msr.outlook(msr.Samples.of([]), PLAN).warnings == ()
