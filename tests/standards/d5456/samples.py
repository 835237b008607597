"""Samples with an exact mean and COV. The tests' expected values were worked from them in R:

sc <- function(n) qnorm((1:n - 0.375) / (n + 0.25)); z <- function(n) as.vector(scale(sc(n)))
K <- function(n) qt(0.75, n - 1, ncp = qnorm(0.95) * sqrt(n)) / sqrt(n)
"""

from statistics import NormalDist

import numpy as np


def scores(n):
    raw = np.array([NormalDist().inv_cdf((i - 0.375) / (n + 0.25)) for i in range(1, n + 1)])
    return (raw - raw.mean()) / raw.std(ddof=1)


def normal(n, mean=8000, cov=0.10):
    return mean * (1 + cov * scores(n))
