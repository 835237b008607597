"""Looking for recording errors (GTR-126 D.7). The thresholds are InGrade's own."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ingrade.standards.d1990._findings import Flags, Floats
from ingrade.standards.d1990.names import (
    PROPERTIES,
    STRENGTHS,
    dressed_thickness,
    dressed_width,
    parse_grade,
)
from ingrade.standards.d1990.pieces import MEASURES, Columns, Pieces, Rows, rows_by, size_of
from ingrade.standards.errors import InputError
from ingrade.standards.statistics import CLASS_WIDTHS, Histogram, histogram

_USUAL = {**dict.fromkeys(STRENGTHS, (300, 25_000)), "moe": (300_000, 4_000_000)}
# How far from the dressed size, as a fraction, green or scant lumber may be.
_OFF_SIZE = {"thickness": (dressed_thickness, 0.10), "width": (dressed_width, 0.07)}
_FEWEST = 20  # for telling what is unusual in a cell


@dataclass(frozen=True)
class Suspect:
    """`index` is the piece's place in the data set, from 0."""

    index: int
    piece: str
    column: str
    value: float | None
    reason: str


@dataclass(frozen=True)
class ScreenedCell:
    """`mor_on_moe` is the intercept and slope of the least-squares line, for the scatter plot."""

    name: str
    n: int
    histograms: Mapping[str, Histogram]
    mor_on_moe: tuple[float, float] | None


@dataclass(frozen=True)
class Screening:
    cells: tuple[ScreenedCell, ...]
    suspects: tuple[Suspect, ...]


def screen(pieces: Pieces) -> Screening:
    """Histograms and suspect values of each cell. It needs no grade, and drops nothing."""
    return screen_columns(Columns(pieces))


def screened_rows(data: Columns) -> dict[tuple[str, str, str], Rows]:
    """By species, grade and size, in the order of `Screening.cells`."""
    everything = np.ones(data.n, dtype=bool)
    sizes = data.read(data.size_keys(), everything, _size_if_known)
    grades = data.read(data.text["grade"], everything, _grade_if_known)
    keys = [
        (species, grade or "", size or "")
        for species, grade, size in zip(data.text["species"], grades, sizes, strict=True)
    ]
    return dict(sorted(rows_by(keys, everything).items()))


def screen_columns(data: Columns) -> Screening:
    cells, suspects = [], []
    for key, rows in screened_rows(data).items():
        cell = {name: data.number[name][rows] for name in (*PROPERTIES, *MEASURES)}
        line = _line(cell["moe"], cell["mor"])
        for column, chosen, reason in (*_doubts(cell, key[2], line), _repeats(data, rows)):
            for i in rows[chosen].tolist():
                value = float(data.number[column][i]) if column in cell else None
                suspects.append(Suspect(i, data.names[i], column, value, reason))
        plots = {
            name: plot for name in cell if (plot := histogram(cell[name], CLASS_WIDTHS.get(name)))
        }
        cells.append(
            ScreenedCell(" ".join(filter(None, key)) or "All pieces", len(rows), plots, line)
        )
    return Screening(tuple(cells), tuple(sorted(suspects, key=lambda suspect: suspect.index)))


def _size_if_known(key: tuple[str, float, float]) -> str:
    with suppress(InputError):
        return size_of(key)
    return ""


def _grade_if_known(text: str) -> str:
    with suppress(InputError):
        return str(parse_grade(text))
    return text


def _doubts(
    cell: dict[str, Floats], size: str, line: tuple[float, float] | None
) -> Iterator[tuple[str, Flags, str]]:
    for name, (low, high) in _USUAL.items():
        unusual = (cell[name] < low) | (cell[name] > high)
        yield name, unusual, f"the {name.upper()} is outside {low:,} to {high:,} psi"
        yield (
            name,
            _far_out(cell[name]) & ~unusual,
            f"the {name.upper()} is far from the rest of its cell",
        )
    for name, (dressed, allowed) in _OFF_SIZE.items():
        if size:
            yield (
                name,
                np.abs(cell[name] / dressed(size) - 1) > allowed,
                f"the {name} is far from that of a {size}",
            )
        else:
            yield name, _far_out(cell[name]), f"the {name} is far from the rest of its cell"
    if not size and not np.isnan(cell["width"]).all():
        yield "width", ~np.isnan(cell["width"]), "the size is none of dimension lumber"
    if line:
        residuals = cell["mor"] - line[0] - line[1] * cell["moe"]
        yield "mor", _far_out(residuals, least=100), "the MOR is far from what its MOE suggests"
    strengths = np.sum([~np.isnan(cell[name]) for name in STRENGTHS], axis=0)
    yield "piece", strengths > 1, "there is more than one strength, though a piece breaks once"


def _repeats(data: Columns, rows: Rows) -> tuple[str, Flags, str]:
    """Mills and test modes may each number their pieces from 1."""
    piece, mill = data.text["piece"], data.text["mill"]
    modes = zip(*(np.isnan(data.number[name][rows]).tolist() for name in PROPERTIES), strict=True)
    keys = [(piece[i], mill[i], mode) for i, mode in zip(rows.tolist(), modes, strict=True)]
    counts = Counter(keys)
    repeated = np.array([bool(key[0]) and counts[key] > 1 for key in keys])
    return "piece", repeated, "the piece number is used more than once in its cell"


def _far_out(values: Floats, least: float = 0) -> Flags:
    """Beyond Tukey's outer fences: three interquartile ranges from the quartiles."""
    present = values[~np.isnan(values)]
    low, high = np.quantile(present, [0.25, 0.75]) if len(present) >= _FEWEST else (0, 0)
    reach = max(3 * (high - low), least) if high > low else np.inf
    return np.asarray((values < low - reach) | (values > high + reach))


def _line(x: Floats, y: Floats) -> tuple[float, float] | None:
    both = ~np.isnan(x + y)
    x, y = x[both], y[both]
    if len(x) < 3 or x.min() == x.max():
        return None
    slope = float(((x - x.mean()) * y).sum() / ((x - x.mean()) ** 2).sum())
    return float(y.mean() - slope * x.mean()), slope
