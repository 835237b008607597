"""A stored data set, screened for recording errors."""

from dataclasses import dataclass

import numpy as np

from derivation.display.charts import histogram_chart, scatter_chart
from derivation.display.columns import label_of
from derivation.loading import Part, completed
from derivation.models import DataSet
from ingrade.standards import d1990
from ingrade.standards.d1990.pieces import Columns
from ingrade.standards.d1990.screening import screen_columns, screened_rows
from ingrade.ui.charts import Chart


@dataclass(frozen=True)
class Doubt:
    number: int  # of the piece in its data set
    suspect: d1990.Suspect


class Screened:
    """Of the pieces that are not excluded."""

    def __init__(self, data_set: DataSet) -> None:
        part = Part.now(data_set)
        numbers = [n for n in range(1, data_set.piece_count + 1) if n not in part.left_out]
        self._data = Columns(completed([part]))
        found = screen_columns(self._data)
        self.cells = found.cells
        self.doubts = [Doubt(numbers[suspect.index], suspect) for suspect in found.suspects]
        self.ungraded = self._data.text["grade"].count("")
        self.unsized = sum(not (size or width) for size, width, _ in self._data.size_keys())

    def charts(self, place: int, si: bool) -> list[Chart]:
        cell = self.cells[place]
        charts = [
            histogram_chart(label_of(name), name, histogram, si)
            for name, histogram in cell.histograms.items()
            if len(histogram.counts) > 1
        ]
        if cell.mor_on_moe:
            rows = [*screened_rows(self._data).values()][place]
            suspect = np.isin(rows, [doubt.suspect.index for doubt in self.doubts])
            moe, mor = (self._data.number[name][rows] for name in ("moe", "mor"))
            marked = set(np.flatnonzero(suspect).tolist())
            charts.insert(0, scatter_chart(moe, mor, cell.mor_on_moe, si, marked))
        return charts
