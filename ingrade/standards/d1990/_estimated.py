"""A strength from the tests of another (D1990 9.5), for one species or a group."""

from collections.abc import Mapping
from dataclasses import replace

from ingrade.standards.d1990._findings import listed
from ingrade.standards.d1990.grade_model import estimate_property
from ingrade.standards.d1990.names import Grade
from ingrade.standards.d1990.results import Characteristic
from ingrade.standards.steps import OURS, Step

Values = dict[tuple[Grade, str], Characteristic]

_SOURCES = {"mor": ("uts",), "uts": ("mor",), "ucs": ("mor", "uts")}


def estimated(grade: Grade, name: str, tested: Values) -> Characteristic | None:
    estimates = {
        other: _from(name, other, tested[grade, other])
        for other in _SOURCES.get(name, ())
        if (grade, other) in tested
    }
    if len(estimates) < 2:
        return next(iter(estimates.values()), None)
    lower = min(estimates.values(), key=lambda estimate: estimate.value)
    inputs = {f"from {other.upper()}": estimate.value for other, estimate in estimates.items()}
    steps = [step for estimate in estimates.values() for step in estimate.steps]
    steps.append(Step("The lower estimate", "D1990 9.5.4", inputs, lower.value, "psi"))
    return replace(lower, steps=tuple(steps))


def _from(name: str, other: str, source: Characteristic) -> Characteristic:
    value, step = estimate_property(name, other, source.value)
    steps = [*source.steps, step]
    # Equations 4 and 6 each have a stretch on which a lower strength gives a higher UCS.
    earlier = [estimate_property(name, other, check.before)[0] for check in source.checks]
    if (least := min(earlier, default=value)) < value:
        inputs = {"after the data checks": value, "before them": least}
        steps.append(Step("A data check raises no estimate", OURS, inputs, least, "psi"))
        value = least
    return Characteristic(value, "estimated", source.governed_by, source.sizes, tuple(steps))


def for_every_species(
    grade: Grade, name: str, tested: Values, species: Mapping[tuple[Grade, str], set[str]]
) -> Characteristic:
    """A group's tested strength, held to the estimate where a species had only other tests."""
    value, own = tested[grade, name], species[grade, name]
    others = {key: tested[key] for key in tested if key[0] == grade and species[key] - own}
    estimate = estimated(grade, name, others)
    if estimate is None or estimate.value >= value.value:
        return value
    untested = listed(sorted({one for key in others for one in species[key]} - own))
    title = f"No higher than the estimate, with no {name.upper()} tests of {untested}"
    step = Step(title, OURS, {"tested": value.value}, estimate.value, "psi")
    return replace(
        value,
        value=estimate.value,
        basis="estimated",
        governed_by=estimate.governed_by,
        steps=(*value.steps, *estimate.steps, step),
    )
