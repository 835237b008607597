"""A quantity's values: as entered, in its own unit, and whether they are believable."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.utils.translation import gettext as _

from ingrade.standards import InputError
from ingrade.standards.units import PROPERTIES, Reading, from_base
from ingrade.tables.cells import clean
from ingrade.tables.errors import quote
from ingrade.tables.names import Vocabulary
from ingrade.tables.scales import SCALES
from ingrade.tables.spelling import dimension_of, parse_number, parse_unit
from qc.quantities.models import Quantity

MOST_VALUES = 50
MOST_PIECES = 5000
_LARGEST = 1e12
_OFF_SCALE = 4  # times; a slipped decimal mark is ten


@dataclass(frozen=True)
class Entry:
    """One measurement, before it is stored."""

    readings: Sequence[Reading]  # with no unit, a reading is in the quantity's own
    measured_at: datetime | None = None  # None: now
    note: str = ""

    @property
    def entered(self) -> list[str]:
        return [str(reading) for reading in self.readings]


def read_typed(text: str, unit: str) -> Reading | None:
    """None for a blank. Another unit may be typed where it converts to `unit`."""
    if not (text := clean(text)):
        return None
    number = parse_number(text)
    if number is None:
        raise InputError(_("%(text)s isn't a number.") % {"text": quote(text)})
    if number.ambiguous and "," in text:
        message = _("%(text)s may mean %(point)s or %(comma)s. Type it without the comma.")
        raise InputError(message % (number._asdict() | {"text": quote(text)}))
    own = parse_unit(unit)
    if number.unit and not (own and dimension_of(own) == dimension_of(number.unit)):
        message = _("%(text)s is in %(unit)s, which doesn't convert to this quantity's unit.")
        raise InputError(message % {"text": quote(text), "unit": number.unit})
    return Reading(Decimal(number.digits("point")), "" if number.unit == own else number.unit or "")


def number_of(reading: Reading, unit: str) -> float:
    """Rounded once, from the exact value, so that a value on a limit equals it in any unit."""
    if not reading.unit:
        return float(reading.value)
    return from_base(reading.base, parse_unit(unit) or "")


def numbers_of(quantity: Quantity, readings: Sequence[Reading]) -> list[float]:
    numbers = [number_of(reading, quantity.unit) for reading in readings]
    if quantity.is_counted:
        _check_counts(numbers)
    elif not numbers:
        raise InputError(_("A measurement needs at least one value."))
    elif len(numbers) > MOST_VALUES:
        raise InputError(_("A measurement can have at most %(n)d values.") % {"n": MOST_VALUES})
    elif not all(abs(number) < _LARGEST for number in numbers):
        raise InputError(_("A value is too large to be a measurement."))
    return numbers


def _check_counts(numbers: Sequence[float]) -> None:
    if len(numbers) != 2 or any(number % 1 for number in numbers):
        raise InputError(_("Give the failures and the pieces checked, both as whole numbers."))
    failures, pieces = numbers
    if not 1 <= pieces <= MOST_PIECES:
        raise InputError(_("The pieces checked must be from 1 to %(n)d.") % {"n": MOST_PIECES})
    if not 0 <= failures <= pieces:
        message = _("There can't be %(failures)d failures among %(pieces)d pieces.")
        raise InputError(message % {"failures": failures, "pieces": pieces})


def known_property(quantity: Quantity) -> str | None:
    """The reader's name for it, as `moisture` for "Kiln MC" in %."""
    unit, vocabulary = parse_unit(quantity.unit), Vocabulary({})
    names = filter(None, map(vocabulary.identify, quantity.name.split()))
    return next(
        (name for name in names if unit and PROPERTIES.get(name) == dimension_of(unit)), None
    )


def usual_range(quantity: Quantity) -> tuple[float, float] | None:
    """By the specification and the latest measurements, or else by what wood gives."""
    latest = quantity.measurements.current().reverse().values_list("numbers", flat=True)[:20]
    seen = sorted(number for numbers in latest for number in numbers)
    known = [limit for limit in (quantity.lower, quantity.upper) if limit]
    if seen:
        known += [seen[len(seen) // 10], seen[-1 - len(seen) // 10]]
    if not known and (name := known_property(quantity)):
        known = [from_base(edge, parse_unit(quantity.unit) or "") for edge in SCALES[name].usual]
    if quantity.is_counted or not known or min(known) <= 0:
        return None
    # An upper limit alone says nothing of how small a value may be.
    return 0 if known == [quantity.upper] else min(known), max(known)


def is_off_scale(number: float, usual: tuple[float, float] | None) -> bool:
    return usual is not None and not usual[0] / _OFF_SCALE <= number <= usual[1] * _OFF_SCALE
