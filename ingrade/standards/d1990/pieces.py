"""A data set of unadjusted test results (D1990 5.1.2), and its sorting into cells."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, fields
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ingrade.standards.d1990._findings import Flags, Floats, which
from ingrade.standards.d1990.cells import numbers
from ingrade.standards.d1990.names import PROPERTIES, STRENGTHS, nominal_size, parse_size
from ingrade.standards.errors import InputError

Key = TypeVar("Key", bound=Hashable)
Found = TypeVar("Found")
Rows = NDArray[np.intp]
Texts = Sequence[str] | str

TEXTS = ("piece", "species", "grade", "size", "mill", "region", "failure_code")
MEASURES = ("moisture", "temperature", "width", "thickness", "span")
LOADS = ("load", "deflection", "deflection_load")


@dataclass(frozen=True, eq=False, kw_only=True)
class Pieces:
    """One entry for each piece, or one value for all. NaN and "" are missing values.

    `span` is the bending span or the tension gauge length. `load` is the total bending load at
    failure, and `deflection` was read at `deflection_load`, or at `load` if there is none.
    Where `broke` is False, the strength is a stress that the piece survived. `names` is what
    messages call the pieces, if not `piece`.
    """

    mor: ArrayLike = np.nan
    uts: ArrayLike = np.nan
    ucs: ArrayLike = np.nan
    moe: ArrayLike = np.nan
    grade: Texts = ""
    size: Texts = ""
    species: Texts = ""
    mill: Texts = ""
    region: Texts = ""
    failure_code: Texts = ""
    piece: Texts = ""
    moisture: ArrayLike = np.nan
    temperature: ArrayLike = np.nan
    width: ArrayLike = np.nan
    thickness: ArrayLike = np.nan
    span: ArrayLike = np.nan
    load: ArrayLike = np.nan
    deflection: ArrayLike = np.nan
    deflection_load: ArrayLike = np.nan
    broke: ArrayLike = True
    names: Texts = ""


class Columns:
    """A working copy of `Pieces`, with every column at full length."""

    def __init__(self, pieces: Pieces) -> None:
        given = {field.name: getattr(pieces, field.name) for field in fields(pieces)}
        lengths = {
            name: len(column)
            for name, column in given.items()
            if not isinstance(column, str) and hasattr(column, "__len__")
        }
        self.n = max(lengths.values(), default=0)
        if short := [name for name, length in lengths.items() if length != self.n]:
            raise InputError(f"`{short[0]}` needs one entry for each of the {self.n} pieces.")
        self.number: dict[str, Floats] = {
            name: np.broadcast_to(numbers(given[name], name), self.n).copy()
            for name in (*PROPERTIES, *MEASURES, *LOADS)
        }
        self.text = {name: self._texts(given[name]) for name in (*TEXTS, "names")}
        self.names = [
            name or piece or str(i)
            for i, (name, piece) in enumerate(
                zip(self.text["names"], self.text["piece"], strict=True), 1
            )
        ]
        self.broke: Flags = np.broadcast_to(pieces.broke, self.n).copy()
        if self.n and self.broke.dtype != bool:
            raise InputError("`broke` needs True or False for each piece.", field="broke")
        spellings = {_plain(name): name for name in sorted(set(self.text["species"]), reverse=True)}
        self.text["species"] = [spellings[_plain(name)] for name in self.text["species"]]

    def _texts(self, given: Texts) -> list[str]:
        if isinstance(given, str):
            return [given.strip()] * self.n
        return [str(text or "").strip() for text in given]

    def has(self, *names: str) -> Flags:
        """Which pieces have any of these numbers."""
        return np.asarray(np.any([~np.isnan(self.number[name]) for name in names], axis=0))

    @property
    def axial(self) -> Flags:
        """The pieces whose span is no bending span."""
        return self.has(*STRENGTHS[1:]) & ~self.has("mor")

    def which(self, chosen: Flags | Rows) -> str:
        flags = np.zeros(self.n, dtype=bool)
        flags[chosen] = True
        return which(self.names, flags)

    def size_keys(self) -> list[tuple[str, float, float]]:
        """What `size_of` needs of each piece."""
        widths, thicknesses = (
            np.nan_to_num(self.number[side]).tolist() for side in ("width", "thickness")
        )
        return [
            (size, 0, 0) if size else ("", round(width, 2), round(thickness, 2))
            for size, width, thickness in zip(self.text["size"], widths, thicknesses, strict=True)
        ]

    def read(
        self, keys: Sequence[Key], chosen: Flags, reader: Callable[[Key], Found]
    ) -> list[Found | None]:
        """Apply `reader` once to each different key, and name the pieces whose key it refuses."""
        found: dict[Key, Found] = {}
        for key, rows in rows_by(keys, chosen).items():
            try:
                found[key] = reader(key)
            except InputError as error:
                cause = str(error)[0].lower() + str(error)[1:]
                raise InputError(f"For {self.which(rows)}, {cause}", field=error.field) from None
        return [
            found[key] if wanted else None
            for key, wanted in zip(keys, chosen.tolist(), strict=True)
        ]


def size_of(key: tuple[str, float, float]) -> str:
    size, width, thickness = key
    if not size and not width:
        raise InputError("There is neither a size nor a width (D1990 8.4.3).", field="size")
    return parse_size(size) if size else nominal_size(width, thickness)


def rows_by(keys: Sequence[Key], chosen: Flags) -> dict[Key, Rows]:
    rows: dict[Key, list[int]] = defaultdict(list)
    for i in np.flatnonzero(chosen).tolist():
        rows[keys[i]].append(i)
    return {key: np.array(found, dtype=np.intp) for key, found in rows.items()}


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
