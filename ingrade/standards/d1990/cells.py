"""A test cell as it was measured, and the checks that its measurements can be true."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ingrade.standards.d1990._findings import Flags, Floats, which
from ingrade.standards.d1990.names import (
    Grade,
    dressed_width,
    nominal_size,
    parse_grade,
    parse_size,
    require_property,
)
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Figure

_FEWEST_DEPTHS = 5  # a shorter span was surely given in feet or metres
_LONGEST_SPAN = 1200  # and a longer one in millimetres


@dataclass(frozen=True, eq=False)
class Cell:
    """One property of the pieces of one species, grade and size (D1990 3.2.11).

    A measurement is one number for all pieces, or one for each, with NaN where it is missing.
    `span` is the bending span or the tension gauge length. `pieces` names the pieces in
    messages, which otherwise count them from 1.
    """

    property: str
    values: ArrayLike
    size: str | None = None
    grade: str | None = None
    species: str = ""
    moisture: ArrayLike | None = None
    temperature: ArrayLike | None = None
    width: ArrayLike | None = None
    thickness: ArrayLike | None = None
    span: ArrayLike | None = None
    pieces: Sequence[str] | None = None


class Measured:
    """The pieces of a cell that have a value, as checked arrays of one length."""

    def __init__(self, cell: Cell) -> None:
        require_property(cell.property)
        values = numbers(cell.values, "values")
        if values.ndim != 1 or (cell.pieces is not None and len(cell.pieces) != len(values)):
            raise InputError("A cell needs one list of values, and one name for each piece.")
        self.property, self.species = cell.property, cell.species
        self.grade: Grade | None = parse_grade(cell.grade) if cell.grade else None
        self.present: Flags = ~np.isnan(values)
        self.values: Floats = values[self.present]
        self.pieces = [
            str(i + 1) if cell.pieces is None else cell.pieces[i]
            for i in np.flatnonzero(self.present).tolist()
        ]
        self.moisture = self._column(cell.moisture, "moisture")
        self.temperature = self._column(cell.temperature, "temperature")
        self.width = self._column(cell.width, "width")
        self.thickness = self._column(cell.thickness, "thickness")
        self.span = self._column(cell.span, "span")
        self.size = parse_size(cell.size) if cell.size else self._size_from_widths()
        self._refuse_the_impossible()

    def which(self, chosen: Flags) -> str:
        return which(self.pieces, chosen)

    def refuse(self, chosen: Flags, field: str, cause: str) -> None:
        if chosen.any():
            raise InputError(f"For {self.which(chosen)}, {cause}.", field=field)

    def example(
        self, before: Floats, after: Floats, **given: Floats
    ) -> tuple[dict[str, Figure], float]:
        """The inputs and output of the piece that an adjustment moves most."""
        i = int(np.lexsort((before, np.nan_to_num(np.abs(after / before - 1), nan=-1)))[-1])
        inputs: dict[str, Figure] = {"piece": self.pieces[i], "before": float(before[i])}
        for name, column in given.items():
            inputs[name.replace("_", " ")] = None if np.isnan(column[i]) else float(column[i])
        return inputs, float(after[i])

    def _column(self, given: ArrayLike | None, name: str) -> Floats:
        column = numbers(np.nan if given is None else given, name)
        if column.shape not in ((), self.present.shape):
            raise InputError(f"There must be one {name} for each piece.", field=name)
        return np.broadcast_to(column, self.present.shape)[self.present]

    def _size_from_widths(self) -> str | None:
        if np.isnan(self.width).all():
            return None
        thickness = 1.5 if np.isnan(self.thickness).all() else np.nanmedian(self.thickness)
        return nominal_size(float(np.nanmedian(self.width)), float(thickness))

    def _refuse_the_impossible(self) -> None:
        name = self.property.upper()
        self.refuse(self.values <= 0, self.property, f"the {name} isn't above zero")
        self.refuse(self.thickness <= 0, "thickness", "the thickness isn't above zero")
        self.refuse(
            (self.moisture < 1) | (self.moisture > 300),
            "moisture",
            "the moisture content isn't a percentage from 1 to 300 (D1990 8.3.3)",
        )
        self.refuse(
            (self.temperature < -80) | (self.temperature > 212),
            "temperature",
            "the temperature isn't from -80 to 212 °F (D1990 8.3.2)",
        )
        self.refuse(
            self.span > _LONGEST_SPAN,
            "span",
            "the span is over 100 ft; check its unit (D1990 8.4.3)",
        )
        if self.size:
            dressed = dressed_width(self.size)
            self.refuse(
                np.abs(self.width / dressed - 1) > 0.25,
                "width",
                f"the width is far from the {dressed:g} in. of a {self.size} (D1990 8.4.2)",
            )
            if self.property != "ucs":
                self.refuse(
                    self.span < _FEWEST_DEPTHS * dressed,
                    "span",
                    f"the span is too short for a {self.size}; check its unit (D1990 8.4.3)",
                )


def numbers(given: ArrayLike, name: str) -> Floats:
    try:
        array = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"The {name} must be numbers.", field=name) from None
    if np.isinf(array).any():
        raise InputError(f"The {name} can't be infinite.", field=name)
    return array
