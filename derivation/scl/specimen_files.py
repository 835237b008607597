"""Reading a file of qualification specimens."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from derivation.commands.common import read_breaks, refuse
from ingrade.standards import InputError
from ingrade.standards.d1990.names import STRENGTHS
from ingrade.standards.d5456 import Method, Purpose
from ingrade.standards.units import BASE_UNITS
from ingrade.tables import ReadOptions, Table, read_table

MOST_SPECIMENS = 5000

LABELS = {
    "mor": gettext_lazy("Modulus of rupture"),
    "moe": gettext_lazy("Apparent E"),
    "uts": gettext_lazy("Tensile strength"),
    "ucs": gettext_lazy("Compressive strength"),
    "stress_002": gettext_lazy("Stress at 0.02 in."),
    "stress_004": gettext_lazy("Stress at 0.04 in."),
    "shear": gettext_lazy("Shear strength"),
    "shear_modulus": gettext_lazy("Shear modulus"),
    "internal_bond": gettext_lazy("Internal bond"),
    "thickness_swell": gettext_lazy("Thickness swell"),
    "control_mor": gettext_lazy("A control's strength"),
    "exposed_mor": gettext_lazy("An exposed specimen's strength"),
    "control_load": gettext_lazy("A control's load"),
    "exposed_load": gettext_lazy("An exposed specimen's load"),
    "solid_ratio": gettext_lazy("Residual strength of solid wood"),
    "bonded_ratio": gettext_lazy("Residual strength of a bonded specimen"),
    "wood_failure": gettext_lazy("Wood or fibre failure"),
    "moisture": gettext_lazy("Moisture content"),
    "specific_gravity": gettext_lazy("Specific gravity"),
}
# What the reader has no scale for: its dimension, and where its median lies in the base unit.
_SCALES = {
    "stress_002": ("stress", 100, 6000),
    "stress_004": ("stress", 100, 6000),
    "shear": ("stress", 60, 5000),
    "shear_modulus": ("stress", 10_000, 500_000),
    "internal_bond": ("stress", 10, 600),
    "thickness_swell": ("percent", 1, 100),
    "control_mor": ("stress", 1000, 25_000),
    "exposed_mor": ("stress", 300, 25_000),
    "control_load": ("force", 20, 5000),
    "exposed_load": ("force", 10, 5000),
    "solid_ratio": ("percent", 2, 120),
    "bonded_ratio": ("percent", 1.5, 120),
    "wood_failure": ("percent", 1.5, 100),
    "specific_gravity": ("number", 0.2, 1.4),
    "sg": ("number", 0.2, 1.4),
}
_MAY_BE_ZERO = ("wood_failure", "thickness_swell", "bonded_ratio")


@dataclass(frozen=True)
class Specimens:
    names: list[str]
    results: dict[str, list[float | None]]
    notes: list[str]


def dimension_of(column: str) -> str:
    return (
        _SCALES[column][0] if column in _SCALES else "percent" if column == "moisture" else "stress"
    )


def extra_columns(method: Method) -> list[str]:
    failure = ["wood_failure"] * (method in (Method.SHEAR_LX, Method.SHEAR_LY))
    return [] if method.compares else ["moisture", "specific_gravity", *failure]


def read_specimens(
    content: bytes, name: str, options: ReadOptions, method: Method, purpose: Purpose
) -> Specimens:
    wanted = [*method.columns, *extra_columns(method), *["sg"] * (not method.compares)]
    table = read_table(
        content,
        name=name,
        required=method.columns[:1] if purpose == Purpose.OTHER_SIZE else method.columns,
        optional=["piece", *["broke"] * (method.columns[0] in STRENGTHS), *wanted],
        options=options,
        quantities={column: _SCALES[column][0] for column in wanted if column in _SCALES},
    )
    if len(table) > MOST_SPECIMENS:
        raise InputError(_("A set holds at most %d specimens.") % MOST_SPECIMENS)
    cause = _("The specimen didn't break, so its strength is unknown. Qualification needs it.")
    refuse(table, ~read_breaks(table, method.columns[0]), "broke", cause)
    results = {}
    for column in filter(table.has, reversed(wanted)):
        if column in _SCALES:
            _check_scale(table, column)
        values = [None if np.isnan(value) else value for value in table.floats(column).tolist()]
        results["specific_gravity" if column == "sg" else column] = values
    pieces = zip(table.texts("piece"), table.rows, strict=True)
    return Specimens([piece or f"row {row}" for piece, row in pieces], results, table.notes)


def _check_scale(table: Table, column: str) -> None:
    """A shear strength in MPa, read as psi, would otherwise be certified."""
    dimension, low, high = _SCALES[column]
    values = table.floats(column)
    too_low = values < 0 if column in _MAY_BE_ZERO else values <= 0
    refuse(table, too_low, column, _("This is too low to be a result. Leave a gap blank."))
    if not (values > 0).any():
        return
    median = float(np.median(values[values > 0]))
    if not low <= median <= high:
        said = {"column": table.header(column), "median": median, "unit": BASE_UNITS[dimension]}
        raise InputError(
            _(
                "Column %(column)s: values around %(median)g %(unit)s are implausible. "
                "Put the right unit in the header, as in Shear (MPa) or Ratio (fraction)."
            )
            % said
        )
    off = values > (100 if column == "wood_failure" else 8 * median)
    if column not in _MAY_BE_ZERO:
        off |= values < median / 50
    refuse(table, off, column, _("This is far off the column's scale. Check its decimal mark."))
