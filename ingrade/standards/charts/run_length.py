"""Average run lengths of charts on normal data, in standard errors."""

import math

import numpy as np

from ingrade.standards.errors import InputError


def cusum_run_length(k: float, h: float, shift: float = 0.0) -> float:
    """A one-sided CUSUM's average run length, from Page's integral equation by quadrature."""
    nodes, weights = np.polynomial.legendre.leggauss(max(32, math.ceil(4 * h)))
    nodes, weights = (nodes + 1) * h / 2, weights * h / 2
    starts = np.concatenate([[0.0], nodes])
    drift = shift - k
    moves = np.empty((len(starts), len(starts)))
    moves[:, 0] = [math.erfc((start + drift) / math.sqrt(2)) / 2 for start in starts]
    z = nodes - starts[:, None] - drift
    moves[:, 1:] = weights * np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    return float(np.linalg.solve(np.eye(len(starts)) - moves, np.ones(len(starts)))[0])


def cusum_limit(k: float, run_length: float) -> float:
    """The limit h at which a one-sided CUSUM on target has this average run length."""
    low, high = 0.0, 1.0
    if cusum_run_length(k, low) >= run_length:
        raise InputError(f"With this allowance no limit signals once in {run_length:g} samples.")
    while cusum_run_length(k, high) < run_length:
        low, high = high, 2 * high
    while high - low > 1e-7:
        middle = (low + high) / 2
        low, high = (middle, high) if cusum_run_length(k, middle) < run_length else (low, middle)
    return high
