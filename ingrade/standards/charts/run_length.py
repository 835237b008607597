"""Average run lengths of charts on normal data. Everything is in standard errors."""

import math
from functools import cache

import numpy as np

from ingrade.standards.charts._numbers import Floats, normal_cdf, normal_pdf, require
from ingrade.standards.errors import InputError

# The widest limit that the quadrature resolves in a moment; no practical chart comes near it.
MAX_LIMIT = 128


def cusum_run_length(
    k: float, h: float, shift: float = 0.0, *, head_start: float = 0.0, two_sided: bool = False
) -> float:
    """For an upper CUSUM with allowance k and limit h, or a pair, when the mean is up by `shift`.

    Page's integral equations, by quadrature; a pair by Lucas and Crosier's (1982) formula.
    """
    require(math.isfinite(k) and math.isfinite(shift), "k", "k and the shift must be numbers.")
    require(0 <= h <= MAX_LIMIT, "h", f"The limit h must be from 0 to {MAX_LIMIT}.")
    require(0 <= head_start <= h, "head_start", "The head start must be from 0 to the limit h.")
    rate, ratio = _one_side(shift - k, h, head_start)
    if two_sided:
        require(k >= 0, "k", "The allowance k of a two-sided CUSUM can't be negative.")
        # Beyond this, one sum can signal while the other is over zero, and the formula fails.
        require(head_start <= h / 2 + k, "head_start", "The head start can be at most h/2 + k.")
        lower_rate, lower_ratio = _one_side(-shift - k, h, head_start)
        rate, ratio = rate + lower_rate, ratio + lower_ratio - 1
    return ratio / rate if rate else math.inf


def _one_side(drift: float, h: float, start: float) -> tuple[float, float]:
    """Signals per sample from zero, and the run length from `start` over that from zero.

    The sum is a series of walks that end at zero or at the limit. Solving for one walk stays
    accurate when signals are very rare, where solving for the run length itself does not.
    """
    nodes, weights = _quadrature(0, h, max(32, math.ceil(3 * h)))
    points = np.concatenate([[0.0, start], nodes])
    moves = weights * normal_pdf(nodes - points[:, None] - drift)
    at_once = np.column_stack([np.ones(len(points)), normal_cdf(points + drift - h)])
    later = np.linalg.solve(np.eye(len(nodes)) - moves[2:], at_once[2:])
    (steps, signal), (first_steps, first_signal) = at_once[:2] + moves[:2] @ later
    rate = max(0.0, float(signal / steps))
    return rate, float(first_steps * rate + 1 - first_signal)


def cusum_limit(k: float, run_length: float) -> float:
    """The limit h at which a one-sided CUSUM on target has this average run length."""
    low, high = 0.0, 1.0
    impossible = f"With this allowance no limit signals once in {run_length:g} samples."
    if not cusum_run_length(k, low) < run_length:
        raise InputError(impossible)
    while cusum_run_length(k, high) < run_length:
        low, high = high, 2 * high
        if high > MAX_LIMIT:
            raise InputError(impossible)
    while high - low > 1e-7:
        middle = (low + high) / 2
        low, high = (middle, high) if cusum_run_length(k, middle) < run_length else (low, middle)
    return high


def ewma_run_length(weight: float, sigmas: float, shift: float = 0.0) -> float:
    """For a two-sided EWMA that starts on target, with its steady limits (Crowder, 1987)."""
    require(0.005 <= weight <= 1, "weight", "The weight must be from 0.005 to 1.")
    require(0 < sigmas <= 6, "sigmas", "The limits must be over 0 and at most 6 sigma.")
    require(math.isfinite(shift), "shift", "The shift must be a number.")
    limit = sigmas * math.sqrt(weight / (2 - weight))
    nodes, weights = _quadrature(-limit, limit, max(48, math.ceil(6 * limit / weight)))
    points = np.concatenate([[0.0], nodes])
    moves = weights / weight * normal_pdf((nodes - (1 - weight) * points[:, None]) / weight - shift)
    later = np.linalg.solve(np.eye(len(nodes)) - moves[1:], np.ones(len(nodes)))
    return float(1 + moves[0] @ later)


def _quadrature(low: float, high: float, count: int) -> tuple[Floats, Floats]:
    nodes, weights = _legendre(32 * math.ceil(count / 32))
    half = (high - low) / 2
    return low + (nodes + 1) * half, weights * half


@cache
def _legendre(count: int) -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(count)
