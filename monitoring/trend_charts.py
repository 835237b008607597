"""A cell's rounds over time, as series that the page and the report both draw."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext as _

from ingrade.standards.d1990 import Target
from ingrade.ui import figures
from ingrade.ui.charts import Chart, Pane, Series
from monitoring.figures import kind_of, signed_percent, year_of
from monitoring.trends import Line

_LEVELS = ("mean", "median", "p05")


@dataclass(frozen=True)
class Drawn:
    line: Line
    si: bool

    @property
    def kind(self) -> str:
        return kind_of(Target.parse(self.line.cell).property)

    @property
    def unit(self) -> str:
        return figures.unit_label(self.kind, self.si)

    def shown(self, value: float | None) -> float | None:
        return None if value is None else figures.converted(value, self.kind, self.si)

    @property
    def days(self) -> list[date]:
        return [found.result.day for found, _own in self.line.points]

    @property
    def spans_a_year(self) -> bool:
        """Over less, there is nothing to draw."""
        return (self.days[-1] - self.days[0]).days >= 365

    def level(self, name: str, part: str = "value") -> list[float | None]:
        return [self.shown(own["levels"][name][part]) for _found, own in self.line.points]

    def own(self, name: str) -> list[float | None]:
        return [self.shown(own[name]) for _found, own in self.line.points]

    @property
    def fitted(self) -> dict[date, float | None]:
        """From the first round that was fitted to the end of the next cycle."""
        if not (trend := self.line.trend):
            return {}
        days = [*(found.result.day for found in self.line.fitted), trend.horizon]
        return {day: self.shown(trend.median_on(day)) for day in days}

    @property
    def chart(self) -> Chart:
        points, fitted = self.line.points, self.fitted
        ahead = [self.days[-1] + timedelta(1), max(fitted)] if fitted else []
        days, decimals = [*self.days, *ahead], 2 if self.kind == "moe" else int(self.si)

        def series(label: str, values: Any, style: Any, colour: int = 0) -> Series:
            return Series(label, [*values, *[None] * len(ahead)], style, colour)

        def with_interval(name: str, label: str) -> list[Series]:
            return [
                series(label, self.level(name), "line"),
                series(_("95 % interval, from"), self.level(name, "low"), "points", 4),
                replace(series(_("to"), self.level(name, "high"), "points", 4), ends_interval=True),
            ]

        def medians(chosen: list[bool]) -> list[float | None]:
            return [m if c else None for m, c in zip(self.level("median"), chosen, strict=True)]

        levels = self.own("action_level")
        level = [self.shown(self.line.trend.action_level)] * 2 if self.line.trend else []
        main = [
            *with_interval("median", _("Median")),
            Series(_("Trend"), [fitted.get(day) for day in days], "curve", 1),
            series(_("Baseline"), self.own("baseline_median"), "guide"),
            Series(_("Action level"), [*levels, *level], "limit"),
            series(_("Reached"), medians([own["shifted"] for _r, own in points]), "signal"),
        ]
        if any(nondestructive := [not found.destructive for found, _own in points]):
            main.append(series(_("Nondestructive"), medians(nondestructive), "mark"))
        panes = [Pane(_("Median, %s") % self.unit, main, 240, decimals)] + [
            Pane(f"{label}, {self.unit}", with_interval(name, label), 110, decimals)
            for name, label in (("mean", _("Mean")), ("p05", _("5th percentile")))
        ]
        # The axis needs rising values, and two rounds can end on one day.
        x = [year_of(day) + i * 1e-6 for i, day in enumerate(days)]
        captions = [f"{found}, {found.result.day}" for found, _own in points] + [*map(str, ahead)]
        links = [found.get_absolute_url() for found, _own in points]
        return Chart(x, _("Year"), panes, captions=captions, links=links, years=True)

    @property
    def rows(self) -> list[list[str]]:
        def said(estimate: dict[str, float | None]) -> str:
            value, low, high = (
                figures.number(estimate[part], self.kind, self.si)
                for part in ("value", "low", "high")
            )
            words = {"value": value, "low": low, "high": high}
            if estimate["low"] is None and estimate["high"] is not None:
                return _("%(value)s (up to %(high)s)") % words
            return _("%(value)s (%(low)s to %(high)s)") % words

        return [
            [str(found.number), str(found.result.day), f"{own['levels']['n']:,}"]
            + [said(own["levels"][name]) for name in _LEVELS]
            + [signed_percent(own["margin"])]
            for found, own in self.line.points
        ]

    @property
    def header(self) -> list[str]:
        named = (_("Round"), _("Tested"), _("Pieces"), _("Mean"), _("Median"), _("5th percentile"))
        return [*named, _("Margin")]
