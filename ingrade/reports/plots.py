"""Plots, laid out here as fractions of their frame, so that the template only draws."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Literal

Point = tuple[float, float]


@dataclass(frozen=True)
class Trace:
    """A missing value is None or NaN. Bars take their edges as `x`, one more than `y`."""

    label: object
    x: Iterable[float | None]
    y: Iterable[float | None]
    kind: Literal["line", "dashed", "steps", "points", "crosses", "bars"] = "line"
    colour: int | None = None  # by default, its place in the plot


@dataclass(frozen=True)
class Rule:
    """A labelled limit, at either an `x` or a `y`."""

    label: object
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class Plot:
    """`x_ticks` replaces the numbers on the x axis, with dates for instance."""

    title: object
    x_label: object
    y_label: object
    traces: Sequence[Trace]
    rules: Sequence[Rule] = ()
    x_ticks: Mapping[float, str] = field(default_factory=dict)
    height: int = 130  # points


class _Axis:
    def __init__(self, values: Sequence[float], *, from_zero: bool = False) -> None:
        low, high = min(values, default=0), max(values, default=1)
        pad = 0.04 * (high - low) or 0.1 * abs(high) or 1
        self.low, self.high = 0 if from_zero else low - pad, high + pad

    def place(self, value: float) -> float:
        return round((value - self.low) / (self.high - self.low), 4)

    def ticks(self, least_step: float = 0) -> dict[float, str]:
        rough = max((self.high - self.low) / 6, least_step)
        power = math.floor(math.log10(rough))
        step = next(m * 10.0**power for m in (1, 2, 5, 10) if m * 10.0**power >= rough)
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        counts = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return {count * step: f"{count * step:,.{decimals}f}" for count in counts}


def _points(trace: Trace) -> list[Point]:
    """For bars, each one's two top corners."""
    pairs: Iterable[tuple[float | None, float | None]]
    if trace.kind == "bars":
        spans = zip(pairwise(trace.x), trace.y, strict=True)
        pairs = ((x, y) for edges, y in spans if y for x in edges)
    else:
        pairs = zip(trace.x, trace.y, strict=True)
    points = [
        (float(x), float(y))
        for x, y in pairs
        if x is not None and y is not None and math.isfinite(x + y)
    ]
    if trace.kind == "steps":
        return [*points[:1], *(p for a, b in pairwise(points) for p in ((b[0], a[1]), b))]
    return points


def laid_out(plot: Plot) -> dict[str, Any]:
    points = [_points(trace) for trace in plot.traces]
    xs = [x for own in points for x, _ in own] + [r.x for r in plot.rules if r.x is not None]
    ys = [y for own in points for _, y in own] + [r.y for r in plot.rules if r.y is not None]
    has_bars = any(trace.kind == "bars" for trace in plot.traces)
    xs += plot.x_ticks if has_bars else ()  # a bar of no height has no points, but has its place
    across, up = _Axis(xs), _Axis(ys, from_zero=has_bars)
    is_counted = has_bars and all(y == int(y) for y in ys)
    traces = []
    for place, (trace, own) in enumerate(zip(plot.traces, points, strict=True)):
        placed = [(across.place(x), up.place(y)) for x, y in own]
        if trace.kind == "points" and len(placed) > 1000:  # most would hide one another
            placed = list(dict.fromkeys((round(x * 150) / 150, round(y, 2)) for x, y in placed))
        colour = place if trace.colour is None else trace.colour
        traces.append(
            {"label": str(trace.label), "kind": trace.kind, "colour": colour, "at": placed}
        )
    return {
        "title": str(plot.title),
        "x_label": str(plot.x_label),
        "y_label": str(plot.y_label),
        "height": plot.height,
        "x_ticks": [
            (across.place(x), text)
            for x, text in (plot.x_ticks or across.ticks()).items()
            if across.low <= x <= across.high
        ],
        "y_ticks": [(up.place(y), text) for y, text in up.ticks(int(is_counted)).items()],
        "x_rules": [(across.place(r.x), str(r.label)) for r in plot.rules if r.x is not None],
        "y_rules": [(up.place(r.y), str(r.label)) for r in plot.rules if r.y is not None],
        "traces": traces,
    }
