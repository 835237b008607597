"""The heaviest pages, and a monthly report."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.agency import Agency
from benchmarks.figures import Figure, latency, seconds

_LOADS = 40


def figures(agency: Agency) -> Iterator[Figure]:
    pages = {
        "A ten-year chart, 10,959 samples": "/lines/decade/history/",
        f"The dashboard, {agency.plants} plants and {5 * agency.plants:,} lines": "/dashboard/",
        "The inspector's home page": "/",
    }
    counts = agency.inside("queries_of", list(pages.values()))
    for (work, path), count in zip(pages.items(), counts, strict=True):
        agency.page(path)
        times = [seconds(partial(agency.page, path)) for _ in range(_LOADS)]
        figure = latency(work, times, 0.3)
        yield replace(figure, measured=f"{figure.measured}; {count} queries")
    taken = float(np.median(agency.inside("monthly_reports", 7)))
    work = "A monthly report of five lines, PDF and workbook"
    yield Figure(work, f"{taken:.2f} s", "Under 1 s", taken < 1)
