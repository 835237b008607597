"""The file of a form that stores a D1990 data set."""

from typing import Any

from derivation import file_rows
from ingrade.imports.columns import Expected, common
from ingrade.imports.reading import Reading
from ingrade.ui.figures import unit_of
from ingrade.ui.requests import PageRequest


def reading_for(request: PageRequest, **more: Any) -> Reading:
    si = request.user.si
    columns = [
        *common("piece"),
        *(Expected(name) for name in ("species", "grade", "size", "mill", "region")),
        *(Expected(name, unit=unit_of("stress", si)) for name in ("mor", "uts", "ucs")),
        Expected("moe", unit=unit_of("moe", si)),
        *(Expected(name, unit=unit_of("length", si)) for name in ("thickness", "width", "span")),
        Expected("moisture", unit="%"),
        Expected("temperature", unit="°C" if si else "°F"),
        *(Expected(name) for name in ("broke", "failure_code", "note")),
    ]
    return Reading(request, "test_results", file_rows.read_file, columns, **more)
