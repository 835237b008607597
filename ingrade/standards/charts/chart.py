"""Every kind of chart, in one shape that a page can draw."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.charts._constants import Moments, for_sizes, range_moments, sd_moments
from ingrade.standards.charts._numbers import Floats
from ingrade.standards.charts.baseline import Baseline, require_flags
from ingrade.standards.charts.design import Design, Kind
from ingrade.standards.charts.rules import Rule, broken_rules, settled
from ingrade.standards.charts.subgroups import Subgroups

_SOUND_BASELINE = 20
_SOUND_FAILURES = 5


@dataclass(frozen=True)
class Panel:
    """One plot. Each array has a value for each subgroup, and NaN is a gap."""

    title: str
    series: Mapping[str, Floats]
    center: Floats
    lower: Floats
    upper: Floats
    rules: NDArray[np.int64]  # Rule flags
    in_units: bool = True  # of the measured quantity; a share or a CUSUM is a plain number

    def __getitem__(self, part: slice) -> Self:
        names = ("center", "lower", "upper", "rules")
        series = {name: values[part] for name, values in self.series.items()}
        return replace(self, series=series, **{name: getattr(self, name)[part] for name in names})


@dataclass(frozen=True)
class Chart:
    """To show some dates, chart the whole history and slice it: sums and runs then carry over."""

    panels: tuple[Panel, ...]
    notes: tuple[str, ...]

    def __getitem__(self, part: slice) -> Self:
        return replace(self, panels=tuple(panel[part] for panel in self.panels))

    @property
    def flagged(self) -> list[int]:
        """The positions of the points that break a rule in any panel."""
        return np.flatnonzero(np.any([panel.rules for panel in self.panels], axis=0)).tolist()

    def broken_at(self, position: int) -> list[str]:
        """Every rule that one point breaks, in words."""
        return [
            f"{panel.title}: {description}"
            for panel in self.panels
            for description in Rule(int(panel.rules[position])).descriptions
        ]


def control_chart(design: Design, baseline: Baseline, data: Subgroups) -> Chart:
    """Limits come from the baseline and each subgroup's size, never from the values charted."""
    notes = []
    if baseline.subgroups is not None and baseline.subgroups < _SOUND_BASELINE:
        notes.append(
            f"The limits rest on only {baseline.subgroups} subgroups. "
            f"Freeze them again when there are {_SOUND_BASELINE} or more."
        )
    size = np.minimum(data.size, 1) if design.kind == Kind.INDIVIDUALS else data.size
    errors = baseline.sigma / np.sqrt(np.where(size > 0, size, np.nan))
    center = np.full(len(data), float(baseline.center))
    if design.kind == Kind.CUSUM:
        return Chart((_cusum(design, (data.mean - center) / errors),), tuple(notes))
    if design.kind == Kind.EWMA:
        return Chart((_ewma(design, baseline, data.mean, errors),), tuple(notes))
    if design.kind == Kind.P:
        require_flags(data)
        rarer = min(baseline.center, 1 - baseline.center)
        if size.any() and np.median(size[size > 0]) * rarer < _SOUND_FAILURES:
            design = replace(design, rules=Rule.BEYOND_LIMITS)
            notes.append(
                f"A subgroup expects under {_SOUND_FAILURES} failures (or passes), so run rules "
                "are left out, and chance crosses the limits more often than usual. Pool subgroups."
            )
        panel = _shewhart("Share failing", data.mean, center, errors, design)
        lower, upper = np.clip([panel.lower, panel.upper], 0, 1)
        return Chart((replace(panel, lower=lower, upper=upper, in_units=False),), tuple(notes))

    spreads: dict[Kind, tuple[str, str, Floats, Moments, NDArray[np.int64]]] = {
        Kind.MEAN_RANGE: ("Mean", "Range", data.range, range_moments, size),
        Kind.MEAN_SD: ("Mean", "Standard deviation", data.sd, sd_moments, size),
        Kind.INDIVIDUALS: ("Value", "Moving range", data.moving_range, range_moments, 2 * size),
    }
    title, spread_title, spread, moments, sizes = spreads[design.kind]
    expected, scatter = (baseline.sigma * moment for moment in for_sizes(moments, sizes))
    # A spread is skewed, so the run rules would misfire on it.
    below = _shewhart(spread_title, spread, expected, scatter, replace(design, rules=Rule(0)))
    above = _shewhart(title, data.mean, center, errors, design)
    return Chart((above, replace(below, lower=np.maximum(below.lower, 0))), tuple(notes))


def _shewhart(title: str, values: Floats, center: Floats, errors: Floats, design: Design) -> Panel:
    wanted = int(design.rules | Rule.BEYOND_LIMITS)
    rules = broken_rules(values - center, errors, design.sigmas) & wanted
    width = design.sigmas * errors
    return Panel(title, {title: values}, center, center - width, center + width, rules)


def _cusum(design: Design, z: Floats) -> Panel:
    """In standard errors, so that subgroups may differ in size. The lower sum is drawn down."""

    def one_side(steps: Floats) -> Floats:
        total = design.head_start + np.nancumsum(steps - design.k)
        sums = total - np.minimum(np.minimum.accumulate(total), 0)
        return np.where(np.isnan(steps), np.nan, sums)

    upper, lower = one_side(z), one_side(-z)
    rules = (settled(np.maximum(upper, lower) - design.h) > 0) * np.int64(Rule.BEYOND_LIMITS)
    limit = np.full(len(z), float(design.h))
    series = {"Upper sum": upper, "Lower sum": 0 - lower}
    return Panel("CUSUM", series, np.zeros(len(z)), -limit, limit, rules, in_units=False)


def _ewma(design: Design, baseline: Baseline, means: Floats, errors: Floats) -> Panel:
    """The limits follow the average's exact variance, so they open out from the start."""
    averages, variances = np.full((2, len(means)), np.nan)
    average, variance, weight = baseline.center, 0.0, design.weight
    for place in np.flatnonzero(~np.isnan(means)):
        averages[place] = average = average + weight * (means[place] - average)
        variances[place] = variance = (1 - weight) ** 2 * variance + (weight * errors[place]) ** 2
    center = np.full(len(means), float(baseline.center))
    return _shewhart("EWMA", averages, center, np.sqrt(variances), replace(design, rules=Rule(0)))
