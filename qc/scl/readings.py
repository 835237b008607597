"""What an SCL sample must be, and its readings as the library takes them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from ingrade.standards import InputError, msr
from ingrade.standards.d5456.control import Measure, QaTest
from ingrade.standards.units import UNITS, Reading
from qc.entries import Entry, PieceEntry, check_reading
from qc.models import Line, Piece, PlanVersion
from qc.models.samples import parsed_readings
from qc.scl.program import plan_of
from qc.scl.wording import name_of

Results = dict[Measure, list[Fraction]]
POSSIBLE: dict[Measure, tuple[float, float, str]] = {
    Measure.MOR: (20, 40_000, "psi"),
    Measure.MOE: (100_000, 6_000_000, "psi"),
    Measure.UTS: (20, 40_000, "psi"),
    Measure.MOISTURE: (0, 100, "%"),
    Measure.INTERNAL_BOND: (0, 2_000, "psi"),
    Measure.WOOD_FAILURE: (0, 100, "%"),
    Measure.THICKNESS_SWELL: (-10, 200, "%"),
    Measure.DENSITY_GRADIENT: (0, 300, "%"),
    Measure.BENDING_DURABILITY: (0, 200, "%"),
    Measure.NAIL_DURABILITY: (0, 200, "%"),
}


def check_sample(entry: Entry, version: PlanVersion) -> None:
    if entry.mode not in (tests := plan_of(version).tests):
        message = _("This product's tests are %(tests)s.") % {"tests": ", ".join(tests)}
        raise InputError(message, field="mode")
    if entry.purpose == msr.Purpose.QUALIFICATION:
        message = _("Give qualification tests on the product's page, not on its line.")
        raise InputError(message, field="purpose")
    if len(entry.lots) != 1 or {",", ";"} & set(entry.lots[0]):
        raise InputError(_("Give the one lot that the sample was cut from."), field="lots")


def checked_readings(
    piece: PieceEntry, mode: str, line: Line, version: PlanVersion
) -> Mapping[str, Reading]:
    measures = QaTest(mode).measures
    for name, reading in piece.readings.items():
        if name not in measures:
            message = _("The %(test)s test takes only %(names)s.")
            values = {"test": name_of(mode), "names": ", ".join(measures)}
            raise InputError(message % values, field=name)
        if UNITS[reading.unit][0] != Measure(name).dimension:
            raise InputError(_("%(value)s is in the wrong unit.") % {"value": reading}, field=name)
        check_reading(name, reading, *POSSIBLE[Measure(name)])
    if piece.broke is False or (piece.broke and not piece.readings):
        raise InputError(_("Test the piece to failure, and give its result."), field="broke")
    return piece.readings


def results_in(pieces: Iterable[Mapping[str, Reading]]) -> Results:
    results: Results = {}
    for readings in pieces:
        for name, reading in readings.items():
            results.setdefault(Measure(name), []).append(reading.base)
    return results


def results_of(samples: Iterable[Any]) -> dict[int, Results]:
    """Raw, for each of some samples: their keys, or a query."""
    pieces = defaultdict(list)
    for key, entered in Piece.objects.filter(sample__in=samples).values_list("sample", "entered"):
        pieces[key].append(parsed_readings(entered))
    return {key: results_in(readings) for key, readings in pieces.items()}
