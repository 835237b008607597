"""A word-sized chart, as the coordinates that desk/sparkline.html draws."""

from collections.abc import Sequence
from dataclasses import dataclass

WIDTH, HEIGHT = 120, 30
_MARGIN = 4


@dataclass(frozen=True)
class Sparkline:
    label: str
    path: str
    level: str  # the height of the dashed line, if there is one
    signals: Sequence[str]  # a cross for each


def sparkline(
    label: str, values: Sequence[float], signals: Sequence[bool], level: float | None = None
) -> Sparkline | None:
    if len(values) < 2:
        return None
    drawn = [*values, *([] if level is None else [level])]
    low, span = min(drawn), max(drawn) - min(drawn)

    def height(value: float) -> str:
        share = (value - low) / span if span else 0.5
        return f"{HEIGHT - _MARGIN - share * (HEIGHT - 2 * _MARGIN):.1f}"

    step = (WIDTH - 2 * _MARGIN) / (len(values) - 1)
    points = [f"{_MARGIN + n * step:.1f},{height(value)}" for n, value in enumerate(values)]
    crosses = [
        f"M{point}m-2.5,-2.5l5,5m0,-5l-5,5"
        for point, fired in zip(points, signals, strict=True)
        if fired
    ]
    return Sparkline(label, "M" + "L".join(points), "" if level is None else height(level), crosses)
