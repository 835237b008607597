"""Which species of a group set its characteristic value (D1990 10.2.1 and 10.3.1)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Floats
from ingrade.standards.errors import InputError
from ingrade.standards.statistics import nonparametric_limit
from ingrade.standards.statistics._arrays import ordered
from ingrade.standards.statistics.groups import chi_square, kruskal_wallis, tukey_medians
from ingrade.standards.steps import OURS, Figure, Step

_ALPHA = 0.01


@dataclass(frozen=True)
class Grouping:
    """The group's value comes from the combined data of the `controlling` species."""

    species: tuple[str, ...]
    controlling: tuple[str, ...]
    steps: tuple[Step, ...]


def group_by_median(species: Mapping[str, ArrayLike]) -> Grouping:
    """For MOE: all the species, or those that can't be told from the lowest (10.2.1).

    Give each species' values of one grade, at standard conditions.
    """
    data = _present(species)
    names, samples = tuple(data), list(data.values())
    medians = {name: float(np.median(values)) for name, values in data.items()}
    h, p = kruskal_wallis(samples)
    inputs = {**{f"median of {name}": median for name, median in medians.items()}, "H": h}
    formula = f"p of the Kruskal-Wallis test, with ties ({OURS})"
    steps = [Step("Are the species' medians equal?", "D1990 10.2.1.1", inputs, p, formula=formula)]
    if p > _ALPHA:
        return Grouping(names, names, tuple(steps))
    lowest = min(names, key=medians.__getitem__)
    compared = dict(zip(names, tukey_medians(samples, names.index(lowest)), strict=True))
    formula = f"p of a Tukey comparison of the counts above the grand median ({OURS})"
    steps += [
        Step(f"{name} against {lowest}", "D1990 10.2.1.3", {"q": q}, p, formula=formula)
        for name, (q, p) in compared.items()
        if name != lowest
    ]
    return Grouping(
        names, tuple(name for name in names if compared[name][1] > _ALPHA), tuple(steps)
    )


def group_by_tolerance_limit(species: Mapping[str, ArrayLike]) -> Grouping:
    """For a strength: all the species, or the weakest that are alike (10.3.1).

    Give each species' values of one grade, at standard conditions and the characteristic size.
    """
    data = _present(species)
    names = tuple(data)
    limit = nonparametric_limit(np.concatenate(list(data.values())))
    if limit is None:
        raise InputError("The group has too few pieces for a tolerance limit (D1990 10.3.1.1).")
    below = {name: int((values < limit.at_least).sum()) for name, values in data.items()}
    steps = []

    def alike(some: list[str], clause: str) -> bool:
        statistic, p = chi_square(
            [below[name] for name in some], [len(data[name]) for name in some]
        )
        inputs: dict[str, Figure] = {"combined limit": limit.at_least}
        inputs |= {f"below it in {name}": f"{below[name]} of {len(data[name])}" for name in some}
        formula = f"p of the chi-square test, with no continuity correction ({OURS})"
        title = f"Are the shares below the limit equal in these {len(some)} species?"
        steps.append(Step(title, clause, {**inputs, "chi-square": statistic}, p, formula=formula))
        return p > _ALPHA

    if alike(list(names), "D1990 10.3.1.1"):
        return Grouping(names, names, tuple(steps))
    # Of two species with the same share, the one with the lower tail comes first.
    weakest = sorted(names, key=lambda name: (-below[name] / len(data[name]), data[name][0]))
    count = 1
    while count + 1 < len(names) and alike(weakest[: count + 1], "D1990 10.3.1.3"):
        count += 1
    return Grouping(names, tuple(sorted(weakest[:count])), tuple(steps))


def _present(species: Mapping[str, ArrayLike]) -> dict[str, Floats]:
    data = {name: ordered(species[name]) for name in sorted(species)}
    if len(data) < 2 or not all(map(len, data.values())):
        raise InputError("Grouping needs at least two species, each with values (D1990 10.1).")
    return data
