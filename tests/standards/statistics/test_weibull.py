"""The fixed values are from R 4.2: `optimize` and `uniroot` on `dweibull`, and `binom.test`."""

import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.statistics import fit_weibull, share_below_bound, weibull_lower_bound

STRESSES = np.array([3100, 3900, 4200, 4650, 4800] + [5000] * 15)
BROKE = STRESSES < 5000


@pytest.mark.parametrize("unit", [1, 1e-3, 6894.757])
def test_censored_fit_and_bound_match_r(unit):
    fit = fit_weibull(STRESSES * unit, BROKE)
    assert (fit.n, fit.breaks) == (20, 5)
    assert (fit.shape, fit.scale / unit, fit.p05 / unit) == pytest.approx(
        (5.317997, 6309.3887, 3609.3262)
    )
    assert weibull_lower_bound(STRESSES * unit, BROKE) / unit == pytest.approx(3171.646828)
    assert weibull_lower_bound(STRESSES * unit, BROKE, confidence=0.95) / unit == pytest.approx(
        2322.19999
    )


@pytest.mark.parametrize(
    ("values", "broke"),
    [
        ([], None),
        ([1, 2], None),
        ([1, 2, 3, 3], [True, True, False, False]),
        ([4, 4, 4], None),
        ([0, 1, 2], None),
        ([3, 4, 4, 4], [False, True, True, True]),
    ],
)
def test_no_fit(values, broke):
    assert fit_weibull(values, broke) is None
    assert weibull_lower_bound(values, broke) is None


@pytest.mark.parametrize("values", [[5000, 5000, 5000.001], [1e-3, 1, 1e9]])
def test_extreme_spreads_stay_finite(values):
    assert 0 < weibull_lower_bound(values, confidence=0.99) < fit_weibull(values).p05 < max(values)


def test_binomial_bound_matches_r():
    assert share_below_bound(0, 28) == pytest.approx(0.04830484698938)
    assert share_below_bound(2, 100, 0.95) == pytest.approx(0.06161920039604)
    assert share_below_bound(2, 2) == 1
    with pytest.raises(InputError, match="3 breaks among 2"):
        share_below_bound(3, 2)
