"""Test values that repeat, or vary too little, to be chance. The method is InGrade's own.

Values are taken as normal and rounded to the step that they were entered in, so that a tester who
reads to one decimal isn't suspected for the repeats that this brings.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

# About the chance, for each test, that it names anything in an honest series.
CHANCE = 0.005
# No wood product is taken to vary less than this, whatever its records say.
LEAST_COV = 0.03
_FEWEST = 3
_RUN = 10


@dataclass(frozen=True)
class Uniform:
    first: int
    last: int
    cov: float


@dataclass(frozen=True)
class Oddities:
    usual_cov: float
    repeats: Sequence[Sequence[int]] = ()  # the places of samples with the same values
    uniform: Sequence[Uniform] = ()


def find_oddities(samples: Sequence[Sequence[Decimal]]) -> Oddities:
    """`samples` are in order, and in one unit. Those of under three values are passed over."""
    from scipy.special import chdtri

    places = [place for place, values in enumerate(samples) if len(values) >= _FEWEST]
    if not places:
        return Oddities(LEAST_COV)
    kept = [samples[place] for place in places]
    floats = [np.array(values, dtype=float) for values in kept]
    mean = float(np.concatenate(floats).mean())
    if mean <= 0:
        return Oddities(LEAST_COV)
    freedom = np.array([len(values) - 1 for values in kept])
    squares = np.array([((values - values.mean()) ** 2).sum() for values in floats])
    # A median, so that the odd samples don't set the standard that they are held to.
    sd = max(math.sqrt(np.median(squares / chdtri(freedom, 0.5))), LEAST_COV * mean)
    step = min(_step(kept), sd)
    repeats = [[places[n] for n in same] for same in _repeats(kept, step / sd)]
    uniform = [
        Uniform(places[a], places[b], math.sqrt(squares[a : b + 1].sum() / df) / mean)
        for a, b, df in _uniform((squares + freedom * step**2 / 4) / sd**2, freedom)
    ]
    return Oddities(sd / mean, repeats, uniform)


def _step(samples: Sequence[Sequence[Decimal]]) -> float:
    """The coarsest step that nine values in ten were rounded to."""
    values = [value.normalize() for values in samples for value in values]
    exponents = sorted(int(value.as_tuple().exponent) for value in values)
    unit = Decimal(1).scaleb(exponents[len(exponents) // 10])
    for step in (5 * unit, 2 * unit):
        if sum(value % step == 0 for value in values) >= 0.9 * len(values):
            return float(step)
    return float(unit)


def _repeats(samples: Sequence[Sequence[Decimal]], step: float) -> Iterator[list[int]]:
    """`step` is in standard deviations."""
    from scipy.special import bdtrc

    alike = defaultdict(list)
    for place, values in enumerate(samples):
        alike[tuple(sorted(values))].append(place)
    # No value is likelier than the one at the mean.
    each = math.erf(step / math.sqrt(8))
    for values, places in alike.items():
        if len(places) > 1:
            orders = _log_orders([samples[place] for place in places])
            chance = math.exp(min(orders + len(values) * math.log(each), 0))
            # Neighbours that match are rarer than a match somewhere.
            if len(samples) * bdtrc(len(places) - 2, places[-1] - places[0], chance) < CHANCE:
                yield places


def _log_orders(alike: Sequence[Sequence[Decimal]]) -> float:
    """The orders in which the values would have matched: one, unless shuffled or sorted."""
    first = list(alike[0])
    is_sorted = sorted(first) in (first, first[::-1])
    if not is_sorted and all(list(values) == first for values in alike):
        return 0
    return math.lgamma(len(first) + 1) - sum(math.lgamma(n + 1) for n in Counter(first).values())


def _uniform(scaled: np.ndarray, freedom: np.ndarray) -> Iterator[tuple[int, int, int]]:
    """Stretches of samples, with their degrees of freedom, whose chi-square is far too small."""
    from scipy.special import chdtr

    odd = np.zeros(len(scaled), dtype=bool)
    for length in {1, min(_RUN, len(scaled))}:
        total, df = (np.convolve(each, np.ones(length), "valid") for each in (scaled, freedom))
        # Under half the usual spread as well, as a real change in the wood can do less than that.
        found = (len(scaled) * chdtr(df, total) < CHANCE) & (total < df / 4)
        for first in np.flatnonzero(found):
            odd[first : first + length] = True
    edges = np.flatnonzero(np.diff(odd, prepend=False, append=False)).reshape(-1, 2)
    for first, end in edges:
        yield int(first), int(end - 1), int(freedom[first:end].sum())
