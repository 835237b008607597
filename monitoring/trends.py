"""Each monitored cell over the program's rounds (D1990 14.2.2)."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from ingrade.standards import d1990
from ingrade.standards.d1990.lifecycle import Move
from ingrade.standards.d1990.trend import FEWEST_PIECES
from monitoring.history import History
from monitoring.models import Round


@dataclass(frozen=True)
class Line:
    """`points` has every periodic round. The trend is of those since lumber or values changed."""

    cell: str
    points: list[tuple[Round, dict[str, Any]]]
    fitted: list[Round]
    trend: d1990.Trend | None

    @property
    def is_warning(self) -> bool:
        """A last round at the action level has an alert of its own, and needs no forecast."""
        return bool(self.trend and self.trend.warning and not self.points[-1][1]["shifted"])

    @property
    def sentence(self) -> str:
        trend = self.trend
        if not trend:
            return _("%(cell)s: a trend needs three rounds, over a year or more.") % vars(self)
        words = {
            "cell": self.cell,
            "rate": f"{100 * trend.rate.value:+.2f}",
            "low": f"{100 * (trend.rate.low or 0):+.2f}",
            "high": f"{100 * (trend.rate.high or 0):+.2f}",
            "rounds": trend.rounds,
            "when": f"{trend.reaches_on:%Y-%m}" if trend.reaches_on else "",
        }
        said = _(
            "%(cell)s: over %(rounds)d rounds the median changes by %(rate)s %% a year "
            "(95 %% interval %(low)s to %(high)s %%)."
        )
        if not trend.reaches_on:
            ahead = _("It doesn't point to the action level.")
        elif trend.reaches_on <= trend.last_day:
            ahead = _("The trend is already under the action level.")
        elif trend.warning:
            ahead = _("It points to the action level by %(when)s, within the next cycle.")
        else:
            ahead = _("It would reach the action level only by %(when)s, after the next cycle.")
        doubt = (
            _("The fall isn't significant, and may be chance.")
            if trend.warning and not trend.significant
            else ""
        )
        return f"{said % words} {ahead % words} {doubt}".strip()


def lines(history: History, also: Round | None = None) -> list[Line]:
    """From decided rounds with current results, and `also` one that is about to be decided."""
    rounds = [found for found in (*history.decided, also) if found and found.is_periodic]
    rounds = [found for found in rounds if found.result.is_current]
    fresh = history.last(Move.RESOLVE, Move.APPROVE_VALUES)
    since = history.round_of(fresh).number if fresh else 0
    found_lines = []
    for cell in history.program.cells:
        points = [(r, own) for r in rounds for own in r.result.summary if own["cell"] == cell]
        points.sort(key=lambda point: point[0].result.day)
        fitted = [
            (r, own)
            for r, own in points
            if r.number > since and r.baseline_id == rounds[-1].baseline_id and own["action_level"]
            if own["levels"]["n"] >= FEWEST_PIECES
        ]
        trend = d1990.fit_trend([_point(*p) for p in fitted], history.program.interval_years)
        found_lines.append(Line(cell, points, [r for r, _own in fitted], trend))
    return found_lines


def warnings(history: History, also: Round | None = None) -> list[Line]:
    if also and not also.is_periodic:
        return []
    return [line for line in lines(history, also) if line.is_warning]


def _point(found: Round, own: dict[str, Any]) -> d1990.TrendPoint:
    median, error = own["levels"]["median"]["value"], own["levels"]["median_error"]
    return d1990.TrendPoint(found.result.day, median, error, own["action_level"])
