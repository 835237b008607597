"""From a piece's readings to the whole psi in which it is judged."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ingrade.standards import InputError
from ingrade.standards.msr import Beam, Gauge, Mode, Piece, moe_from_deflection, stress_from_load
from ingrade.standards.msr.plan import MAX_E
from ingrade.standards.units import Reading

_PSI = {"psi": 1, "ksi": 1000, "Mpsi": 1_000_000}
_SIDES = ("thickness", "width", "span")


def to_piece(
    readings: Mapping[str, Reading],
    broke: bool | None,
    mode: Mode,
    beam: Beam,
    gauge: Gauge = Gauge.MIDSPAN,
) -> Piece:
    """`moe`, `mor` and `uts` outrank what the loads give. An error's `field` names the reading.

    `load` is the highest load reached, unless it is needed to go with `deflection`.
    """
    moe = None
    if reading := readings.get("moe"):
        factor = _PSI.get(reading.unit)
        moe = _checked(round(reading.value * factor if factor else reading.base), "E", "moe")
        if len(readings) == 1:
            return Piece(moe, broke)

    if sides := {side: readings[side].base for side in _SIDES if side in readings}:
        beam = replace(beam, **sides)
    highest = readings.get("load")
    if "deflection" in readings:
        load = readings.get("test_load")
        if load is None and mode == Mode.BENDING:
            load, highest = highest, None
        if moe is None:
            moe = _from_deflection(load, readings["deflection"], mode, beam, gauge)

    name, other = ("uts", "mor") if mode == Mode.TENSION else ("mor", "uts")
    if other in readings:
        raise InputError(f"A {mode} test gives no {other.upper()}.", field=other)
    if name in readings:
        stress = readings[name].base
        broke = broke is not False
    elif highest:
        name, stress = "load", stress_from_load(highest.base, beam, mode)
    else:
        return Piece(moe, broke)
    return Piece(moe, broke, _checked(_reached(stress), "The stress", name))


def _from_deflection(
    load: Reading | None, deflection: Reading, mode: Mode, beam: Beam, gauge: Gauge
) -> int:
    if mode == Mode.TENSION:
        raise InputError("A tension test gives no bending E. Enter E itself.", field="deflection")
    if load is None:
        raise InputError("A deflection needs the load at which it was read.", field="load")
    moe = moe_from_deflection(load.base, deflection.base, beam, gauge)
    return _checked(round(moe), "E", "deflection")


def _reached(stress: Fraction) -> int:
    """Rounded down, so that no piece is credited with more; but 3464.9999999999995 is 3465."""
    return math.floor(round(stress, 6))


def _checked(psi: int, what: str, field: str) -> int:
    if not 0 < psi <= MAX_E:
        cause = f"{what} comes to {psi:,} psi, which can't be right. Check the value and its unit."
        raise InputError(cause, field=field)
    return psi
