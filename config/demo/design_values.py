"""Simulated in-grade tests: a species group with published values, and a study that awaits."""

import csv
import io
from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from config.demo.people import Cast
from derivation.actions.approval import approve, override
from derivation.actions.data_sets import store_data_set
from derivation.actions.derivations import start_derivation
from derivation.computing import compute
from derivation.diagnostics import checks_of
from derivation.models import DataSet, Derivation
from ingrade.standards.d1990 import adjust_for_size
from ingrade.standards.d1990.names import dressed_width
from ingrade.standards.steps import Outcome
from ingrade.tables import ReadOptions

_GROUP = "Fir-Larch (simulated)"
_PIECES = 60
# The Weibull scale of MOR at the characteristic size, and the largest knot as a share of the width.
_GRADES = {"SS": (9000, 0.2), "No.2": (5300, 0.33)}
_COLUMNS = (
    "piece,grade,size,mill,region,thickness,width,span,moisture,temperature,failure_code,mor,moe"
)


def create_design_values(cast: Cast) -> None:
    fir = _data_set(cast, "Fir", 2019, 1.0, seed=1)
    larch = _data_set(cast, "Larch", 2019, 1.08, seed=2)
    first = _derive(cast, "Fir-Larch, 2019 tests (simulated)", [fir, larch])
    failed = [check.number for check in checks_of(first, Outcome.FAILED)]
    reason = "A demonstration on simulated tests, whose cells are smaller than a real program's."
    override(cast.actor("engineer"), first, failed, reason)
    approve(cast.actor("reviewer"), first, date(2020, 1, 1))
    weaker = _data_set(cast, "Fir", 2024, 0.9, seed=3, slip=True)
    _derive(cast, "Fir-Larch, with the 2024 fir (simulated)", [weaker, larch])


def _derive(cast: Cast, name: str, data_sets: Sequence[DataSet]) -> Derivation:
    note = "Simulated: ten pieces a cell from each of six mills in three regions."
    started = start_derivation(
        cast.actor("engineer"), cast.agency, data_sets, name=name, species=_GROUP, note=note
    )
    compute(started)
    return Derivation.objects.get(pk=started.pk)


def _data_set(
    cast: Cast, species: str, year: int, level: float, *, seed: int, slip: bool = False
) -> DataSet:
    rows = list(_rows(level, np.random.default_rng(seed)))
    if slip:  # something for the screening to find
        rows[41][5] = 1.94
    text = io.StringIO()
    csv.writer(text).writerows([_COLUMNS.split(","), *rows])
    return store_data_set(
        cast.actor("engineer"),
        cast.agency,
        text.getvalue().encode(),
        f"simulated-{species.lower()}-{year}.csv",
        ReadOptions(),
        name=f"{species} in bending, {year} (simulated)",
        species=species,
        test_method="Simulated edgewise bending",
        tested_from=date(year, 5, 6),
        tested_to=date(year, 8, 30),
    )


def _rows(level: float, random: np.random.Generator) -> Iterator[list[object]]:
    for grade, (scale, knot) in _GRADES.items():
        for size in ("2x4", "2x8", "2x10"):
            width = dressed_width(size)
            standard = level * (scale * random.weibull(4.2, _PIECES) + 400)
            mor = adjust_for_size("mor", standard, to_width=width, to_length=17 * width)
            moe = 900_000 + 105 * standard + random.normal(0, 170_000, _PIECES)
            for i in range(_PIECES):
                mill = i // 10
                sixteenths = max(1, round(16 * width * knot * random.uniform(0.3, 1.05)))
                yield [
                    f"{grade[-1]}{size[2:]}-{i + 1:02}",
                    *(grade, size, f"Mill {mill + 1}", ("North", "Coast", "Inland")[mill // 2]),
                    round(random.normal(1.5, 0.012), 2),
                    round(random.normal(width, 0.02), 2),
                    17 * width,
                    round(random.uniform(11, 19.5), 1),
                    round(random.uniform(38, 78)),
                    f"17-{sixteenths:02}",
                    round(float(mor[i])),
                    round(float(moe[i]) / 1000) * 1000,
                ]
