"""The readings of a proof-loaded piece, checked before they are stored."""

from django.utils.translation import gettext as _

from ingrade.standards import InputError, msr
from ingrade.standards.units import Reading
from qc.entries import PieceEntry, check_reading
from qc.models import Line
from qc.sample_table import to_piece

# What no lumber test gives, in base units.
POSSIBLE = {
    "moe": (100_000, 6_000_000, "psi"),
    "mor": (20, 40_000, "psi"),
    "uts": (20, 40_000, "psi"),
    "load": (1, 1_000_000, "lb"),
    "test_load": (1, 1_000_000, "lb"),
    "deflection": (0.001, 20, "in."),
    "moisture": (0, 250, "%"),
    "thickness": (0.25, 20, "in."),
    "width": (0.25, 50, "in."),
    "span": (6, 1000, "in."),
}


def checked_readings(
    piece: PieceEntry, mode: msr.Mode, line: Line, plan: msr.Plan
) -> dict[str, Reading]:
    readings = dict(piece.readings)
    for name, reading in readings.items():
        if name not in POSSIBLE:
            raise InputError(_("Machine-graded lumber has no such test."), field=name)
        check_reading(name, reading, *POSSIBLE[name])
    if "deflection" in readings and not readings.keys() & {"load", "test_load"}:
        raise InputError(_("A deflection needs the load that caused it."), field="deflection")
    if readings.keys() & {"load", "test_load"}:
        # The span goes with the piece, so that a later plan can't change what the load meant.
        span = plan.span if mode == msr.Mode.BENDING else plan.gauge
        readings.setdefault("span", Reading(span, "in"))
        moe = to_piece(readings, piece.broke, mode, line.beam(span), msr.Gauge(line.gauge)).moe
        if moe is not None and not POSSIBLE["moe"][0] <= moe <= POSSIBLE["moe"][1]:
            message = _("This load and deflection give an E of %(moe)s psi, which lumber can't.")
            raise InputError(message % {"moe": f"{moe:,}"}, field="deflection")
    return readings
