"""One value typed in a form."""

from decimal import Decimal

from ingrade.standards import InputError
from ingrade.standards.units import BASE_UNITS, PROPERTIES, Reading
from ingrade.tables.cells import clean
from ingrade.tables.errors import quote
from ingrade.tables.scales import SCALES, within
from ingrade.tables.spelling import Written, dimension_of, parse_number, units_of

_SI = BASE_UNITS | {"stress": "MPa", "length": "mm", "force": "N", "temperature": "°C"}


def parse_typed(text: str, prop: str, *, si: bool = False) -> Reading | None:
    """The value that was meant, None for a blank, or an `InputError` that says how to type it.

    With no unit, an E is in 10^6 psi or psi (GPa if `si`), and any other property is in its base
    unit. A value that is unusual for wood is taken only with its unit.
    """
    dimension, scale = PROPERTIES[prop], SCALES[prop]
    text = clean(text)
    if not text:
        return None

    def question(cause: str) -> InputError:
        return InputError(f"{quote(text)} {cause}", field=prop)

    how = f"Type it like {scale.examples[si]}"
    number = parse_number(text)
    if number is None:
        raise question(f"isn't a number. {how}.")
    if number.unit and dimension_of(number.unit) != dimension:
        raise question(f"is in {number.unit}, but this takes {units_of(dimension)}.")
    units = [number.unit] if number.unit else _default_units(prop, si)
    readings = [Reading(value, unit) for value in _values(number, text) for unit in units]
    if scale.possible[0] > 0 and readings[0].value <= 0:
        raise question("must be above zero. Leave it blank if there is no value.")
    for bounds in (scale.usual, scale.possible) if number.unit else (scale.usual,):
        fitting = [reading for reading in readings if within(float(reading.base), bounds)]
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            raise question(f"may mean {fitting[0]} or {fitting[1]}. Type it without the comma.")
    if number.unit:
        raise question(f"is far outside what wood can give. {how}.")
    raise question(
        f"is unusual for a value in {units[0].replace('Mpsi', '10^6 psi')}. {how}, "
        "or add its unit if it is right."
    )


def _values(number: Written, text: str) -> list[Decimal]:
    """A lone point is always the decimal mark; a lone comma may be either."""
    marks = ("point", "comma") if number.ambiguous and "," in text else ("point",)
    return [Decimal(number.digits(mark)) for mark in marks]


def _default_units(prop: str, si: bool) -> list[str]:
    if prop == "moe":
        return ["GPa"] if si else ["Mpsi", "psi"]
    return [(_SI if si else BASE_UNITS)[PROPERTIES[prop]]]
