"""Every factor that belongs to a published value's kind, and no other."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ingrade.standards.d245.allowable import LABELS, Factor
from ingrade.standards.d1990.names import parse_size
from ingrade.standards.end_use import _factors
from ingrade.standards.end_use.duration import DURATIONS, YEAR, Duration, LoadCase, load_cases
from ingrade.standards.end_use.published import Kind, Published
from ingrade.standards.end_use.service import Service
from ingrade.standards.end_use.shrinkage import Section, section_in_service
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Step

_SCL_DRY_BELOW = 16
_FACTORS = ("size", "wet", "temperature", "incising", "repetitive", "duration")


@dataclass(frozen=True)
class Adjusted:
    """In psi, unrounded. `value` is the allowable one: `published` times all the `factors`.

    These are keyed `size`, `wet`, `temperature`, `incising`, `repetitive` and `duration`.
    `lrfd` has the time effect in place of the last.
    """

    published: float
    factors: Mapping[str, float]
    value: float
    lrfd: float | None
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class InService:
    """With several loads, `duration` is the governing case's: design for that case's `total`.

    Fc-perp and E gain nothing from a short load, so they carry the sum of all the loads.
    """

    values: Mapping[str, Adjusted]
    duration: Duration
    duration_factor: float
    cases: tuple[LoadCase, ...]
    section: Section | None
    warnings: tuple[str, ...]

    @property
    def factors_used(self) -> tuple[str, ...]:
        return tuple(f for f in _FACTORS if any(f in v.factors for v in self.values.values()))

    @property
    def steps(self) -> tuple[Step, ...]:
        own = [step for value in self.values.values() for step in value.steps]
        return (*own, *(self.section.steps if self.section else ()))


def adjust(published: Published, service: Service) -> InService:
    """A condition that has no factor for this kind changes nothing, and gives a warning."""
    kind = published.kind
    if kind == Kind.SCL and (service.wet or (service.moisture or 0) >= _SCL_DRY_BELOW):
        raise InputError(
            "SCL's values are for dry service only, under 16 % moisture (D5456 1.4).",
            field="wet" if service.wet else "moisture",
        )
    if kind != Kind.LOG and "fb_lateral" in published.values:
        raise InputError("Only a wall-log has a lateral Fb.", field="fb_lateral")
    size = parse_size(service.size) if service.size and kind.is_dimension_lumber else None
    cases = load_cases(service.loads, treated=service.is_treated) if service.loads else ()
    governing = (case.duration for case in cases if case.governs)
    lasting = next(governing, service.duration or DURATIONS["ten years"])
    given = _at_size(published, size)
    values = {
        name: _adjusted(name, given[name], published, service, size, lasting)
        for name in LABELS
        if name in given
    }
    section = None
    if size and service.moisture is not None:
        section = section_in_service(size, service.moisture, service.species or published.species)
    factor = lasting.factor_for(treated=service.is_treated)
    warnings = (
        *_left_out(published, service, size),
        *_cautions(service, lasting),
        *_under_every_load(cases, values),
    )
    return InService(values, lasting, factor, cases, section, warnings)


def _at_size(published: Published, size: str | None) -> Mapping[str, float]:
    if given := {**published.values, **published.stated_at(size)}:
        return given
    sizes = ", ".join(published.by_size)
    raise InputError(f"This grade has values only for these sizes: {sizes}.", field="size")


def _adjusted(
    name: str,
    start: float,
    published: Published,
    service: Service,
    size: str | None,
    lasting: Duration,
) -> Adjusted:
    kind, steps = published.kind, []

    def apply(value: float, factors: Iterable[Factor | None]) -> float:
        for factor in filter(None, factors):
            inputs = {"before": value, "factor": factor.value}
            value *= factor.value
            title = f"{LABELS[name]}: {factor.title}"
            steps.append(Step(title, factor.clause, inputs, value, "psi", factor.formula))
        return value

    for_size = _factors.size(name, published, service, size)
    at_size = apply(start, [for_size])
    shared = [
        _factors.wet(name, kind, service, at_size),
        _factors.temperature(name, service),
        _factors.incising(name, kind, service),
        _factors.repetitive(name, kind, service),
    ]
    in_service = apply(at_size, shared)
    for_duration = _factors.duration(name, kind, service, lasting)
    allowable = apply(in_service, [for_duration])
    lrfd = apply(in_service, _factors.lrfd(name, service)) if service.time_effect else None
    factors = {f.title: f.value for f in (for_size, *shared, for_duration) if f}
    return Adjusted(start, factors, allowable, lrfd, tuple(steps))


def _left_out(published: Published, service: Service, size: str | None) -> Iterator[str]:
    kind = published.kind
    if published.by_size:
        scaled = published.values.keys() - published.stated_at(size).keys()
        if names := ", ".join(label for name, label in LABELS.items() if name in scaled):
            yield (
                f"Not stated for a {size}, and so taken from a 2x12 by the usual factors: {names}."
                if size
                else "With no size given, these are the values of a 2x12."
            )
    elif kind == Kind.VISUAL and size:
        yield (
            "The size factors take the values given as a 2x12's, of Select Structural to No. 3. "
            "For values that are already at their size, give no size."
        )
    if kind.is_dimension_lumber:
        if service.moisture is not None and not service.size:
            yield "Give the size to see the section at this moisture content."
        elif service.moisture is not None:
            yield (
                "The section in service is for fit. Design with the dressed size: the values "
                "already allow for shrinking and swelling (D1990 12.5.3, Note 18)."
            )
    else:
        if service.size:
            yield "A nominal size is for dimension lumber, so it changes nothing here."
        if service.incising:
            yield "The incising factors are for dimension lumber, so none is applied."
        if service.repetitive:
            yield "The increase for repetitive members is for dimension lumber, so none is made."
        if service.moisture is not None:
            yield "The shrinkage formula is for dimension lumber, so no section is given."
    for name, what, own in (("fb", "depth", service.depth), ("ft", "length", service.length)):
        if kind != Kind.SCL:
            if own:
                yield f"A member's {what} adjusts only SCL's values, so it changes nothing here."
        elif name in published.values:
            effect = published.volume.get(name)
            if own and not effect:
                cause = f"{LABELS[name]} has no published {what} and m to adjust it from."
                raise InputError(cause, field=what)
            if not own:
                most = (
                    f"{effect.size:g} in. (as published)." if effect else f"its published {what}."
                )
                yield f"With no {what} given, {LABELS[name]} holds only up to {most}"


def _under_every_load(cases: Sequence[LoadCase], names: Container[str]) -> Iterator[str]:
    own = " and ".join(LABELS[name] for name in ("fc_perp", "e") if name in names)
    if own and cases and not cases[0].governs:
        yield (
            f"The governing case doesn't hold for {own}, which no short load raises: "
            f"use the sum of all the loads, {cases[0].total:,.10g}."
        )


def _cautions(service: Service, lasting: Duration) -> Iterator[str]:
    if service.is_wet and not service.wet:
        yield "Over 19 % moisture the service is wet, so the wet factors are applied."
    if lasting.factor_for(treated=service.is_treated) < lasting.factor:
        yield "Treated wood takes a duration factor of 1.6 at most."
    if service.is_treated and (service.time_effect or 0) > 1:
        yield "Treated wood takes a time effect factor of 1.0 at most."
    if service.loads and service.time_effect:
        yield "The governing case is for allowable stresses. In LRFD, check each load combination."
    durations = [lasting, *(load.duration for load in service.loads)]
    if any(d.from_curve and d.seconds > 10 * YEAR and d.factor > 0.9 for d in durations):
        yield (
            "A time over ten years is read from the curve, as in the Handbook's Table 6-8. Its "
            "text takes 10 % off for any such load: for that, give the duration as permanent."
        )
