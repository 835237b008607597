"""What a page hands to charts.js. The server decides every mark; the script only draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from django_stubs_ext import StrOrPromise

Values = Sequence[float | None]


@dataclass(frozen=True)
class Series:
    label: StrOrPromise
    values: Values
    # "limit" and "guide" are dashed and labelled at their end. "signal" is a red cross.
    style: Literal["line", "curve", "steps", "points", "bars", "limit", "guide", "signal", "mark"]
    colour: int = 0
    ends_interval: bool = False  # a whisker joins each value to that of the series before


@dataclass(frozen=True)
class Pane:
    title: StrOrPromise
    series: Sequence[Series]
    height: int = 180
    decimals: int = 0
    from_zero: bool = False
    log: bool = False


@dataclass(frozen=True)
class Chart:
    """Panes that share one x axis and one cursor."""

    x: Sequence[float]
    x_label: StrOrPromise
    panes: Sequence[Pane]
    ticks: Sequence[str] = ()  # text for each x, where x is 0, 1, 2 ...
    captions: Sequence[str] = ()  # for the cursor at each x
    links: Sequence[str] = ()  # what a click on each x opens
    years: bool = False  # x is a year and its fraction

    def as_json(self) -> dict[str, Any]:
        # `asdict` would copy each of thousands of values.
        panes = [vars(pane) | {"series": [*map(vars, pane.series)]} for pane in self.panes]
        return vars(self) | {"panes": panes}
