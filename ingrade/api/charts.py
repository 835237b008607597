from typing import Literal

from ninja import Field, Schema

from ingrade.ui.charts import Chart


class SeriesOut(Schema):
    label: str
    style: Literal["line", "curve", "steps", "points", "bars", "limit", "guide", "signal", "mark"]
    values: list[float | None] = Field(description="One for each point; null is a gap")


class PaneOut(Schema):
    title: str = Field(description="With the unit of its values")
    series: list[SeriesOut]


def panes_of(chart: Chart | None) -> list[dict[str, object]]:
    return [
        {
            "title": str(pane.title),
            "series": [
                {"label": str(each.label), "style": each.style, "values": list(each.values)}
                for each in pane.series
            ],
        }
        for pane in (chart.panes if chart else ())
    ]
