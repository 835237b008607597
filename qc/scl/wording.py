"""The words and figures for SCL's tests."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.standards.d5456.control import Frequency, Measure, Signal
from ingrade.standards.units import from_base
from ingrade.ui import figures
from qc.models.samples import TESTS

MEASURES = {
    Measure.MOR: _("MOR"),
    Measure.MOE: _("E"),
    Measure.UTS: _("Tensile strength"),
    Measure.MOISTURE: _("Moisture"),
    Measure.INTERNAL_BOND: _("Internal bond"),
    Measure.WOOD_FAILURE: _("Wood or fibre failure"),
    Measure.THICKNESS_SWELL: _("Thickness swell"),
    Measure.DENSITY_GRADIENT: _("Density gradient"),
    Measure.BENDING_DURABILITY: _("Bending strength retained"),
    Measure.NAIL_DURABILITY: _("Nail strength retained"),
}
_SIGNALS = {
    Signal.LOW_PIECE: _("a piece is under the control level"),
    Signal.LOW_MEAN: _("the mean is under its limit"),
    Signal.HIGH_MEAN: _("the mean is over its limit"),
    Signal.DRIFT: _("the mean is drifting low"),
}
Number = float | Fraction | Decimal


def name_of(test: str) -> str:
    """For use within a sentence."""
    return str(dict(TESTS)[test]).lower()


def causes_text(causes: Iterable[Sequence[str]]) -> str:
    """`causes` has a measure and its signal, for each."""
    found: dict[str, list[str]] = {}
    for measure, signal in causes:
        found.setdefault(str(MEASURES[Measure(measure)]), []).append(str(_SIGNALS[Signal(signal)]))
    return "; ".join(f"{name}: {', '.join(signals)}" for name, signals in found.items())


def frequency_text(frequency: Frequency) -> str:
    values = {"n": frequency.pieces, "hours": frequency.hours}
    if frequency.hours is None:
        return gettext("%(n)d from every lot") % values
    if frequency.hours > 48 and frequency.hours % 24 == 0:
        return gettext("%(n)d every %(days)d days") % (values | {"days": frequency.hours // 24})
    return gettext("%(n)d every %(hours)d hours") % values


def shown_as(measure: Measure, si: bool) -> tuple[str, int]:
    """Its unit and its decimals."""
    if measure.dimension == "percent":
        return "%", 1
    if measure == Measure.INTERNAL_BOND:
        return ("MPa", 3) if si else ("psi", 1)
    if measure == Measure.MOE:
        return ("GPa", 2) if si else ("Mpsi", 3)
    return ("MPa", 2) if si else ("psi", 0)


def unit_label(measure: Measure, si: bool) -> str:
    return figures.unit_label("moe", si) if measure == Measure.MOE else shown_as(measure, si)[0]


def heading(measure: Measure, si: bool) -> str:
    return f"{MEASURES[measure]} ({unit_label(measure, si)})"


def converted(value: Number, measure: Measure, si: bool) -> float:
    return from_base(Fraction(value), shown_as(measure, si)[0])


def number(value: Number | None, measure: Measure, si: bool) -> str:
    if value is None:
        return figures.GAP
    return f"{converted(value, measure, si):,.{shown_as(measure, si)[1]}f}"


def figure(value: Number | None, measure: Measure, si: bool) -> str:
    if value is None:
        return figures.GAP
    text = f"{number(value, measure, si)} {unit_label(measure, si)}"
    return text.replace(" ", "\N{NO-BREAK SPACE}")
