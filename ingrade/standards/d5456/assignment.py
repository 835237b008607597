"""From one property's qualification tests to its design value (7.2 to 7.4.1)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ingrade.standards.d5456.characteristic import Characteristic, characteristic_value
from ingrade.standards.d5456.design_value import DesignValue, publishable
from ingrade.standards.d5456.evaluation import stress_steps
from ingrade.standards.d5456.matching import match
from ingrade.standards.d5456.names import STRUCTURAL_SHEAR_FACTOR, Distribution, Property
from ingrade.standards.d5456.series import Method, Purpose, Series, pooled
from ingrade.standards.d5456.size import single_size_m
from ingrade.standards.d5456.volume import VolumeEffect, by_size, sampling_checks, volume_effect
from ingrade.standards.steps import OURS, Outcome, Step


@dataclass(frozen=True)
class Assignment:
    """`supported` is the unrounded design stress at the reference size, and `design` has it
    rounded down. `volume` is set where several sizes were tested as Annex A1 asks."""

    property: Property
    method: Method
    characteristic: Characteristic
    supported: float | None = None
    design: DesignValue | None = None
    volume: VolumeEffect | None = None
    steps: tuple[Step, ...] = ()


def assign(
    name: Property,
    series: Sequence[Series],
    column: str,
    distribution: Distribution | None,
    reference: float | None,
) -> Assignment:
    """`series` are those of one method. With no `reference`, the value is at the size tested."""
    method = series[0].method
    base = [s for s in series if s.purpose == Purpose.BASE]
    matched = [s for s in series if s.purpose == Purpose.MATCHED]
    found = characteristic_value(name, pooled(base, column), distribution)
    if found.value is None or found.value <= 0 or not found.cov or found.cov >= 1:
        return Assignment(name, method, found, steps=found.steps)
    factor = STRUCTURAL_SHEAR_FACTOR if method == Method.STRUCTURAL_SHEAR else name.factor
    design, volume = DesignValue(name, found.value / factor, factor=factor), None
    steps = list(found.steps)
    if name.sized_by:
        sized = [s for s in series if s.purpose != Purpose.MATCHED]
        unit = base[0].size or 0
        volume = _several_sizes(name, sized, round(unit, 2))
        m = volume.m if volume else single_size_m(name, found.cov)
        steps += volume.steps if volume else [_single_size_step(name, found.cov, m)]
        design = replace(design, size=reference or unit, unit_size=unit, m=m, cov_basis=found.cov)
        design = _with_limits(replace(design, single_size=volume is None), sized)

    supported = design.value * design.to_reference()
    steps += stress_steps(design, found.value, None, supported)
    design = replace(design, value=publishable(name, supported))
    steps.append(Step("Rounded down", OURS, {}, design.value, "psi"))
    if matched:
        tie = match(base, matched, column)
        design = replace(design, ratio=tie.ratio)
        steps.append(tie.step)
        if name.sized_by and tie.differs:
            design = replace(design, qc_size=tie.size, cov_basis=tie.cov or design.cov_basis)
    return Assignment(name, method, found, supported, design, volume, tuple(steps))


def _several_sizes(name: Property, sized: list[Series], unit: float) -> VolumeEffect | None:
    if all(found.outcome == Outcome.PASSED for found in sampling_checks(sized, unit)):
        return volume_effect(name, by_size(sized), unit)
    return None


def _single_size_step(name: Property, cov: float, m: float) -> Step:
    bending = name.sized_by == "depth"
    formula = f"COV^-1.08, or 8 at a COV {'under 0.15' if bending else 'of 0.15 or less'}"
    clause = "D5456 A1.2.3" if bending else "D5456 A1.3.3"
    return Step("m from one size", clause, {"COV": cov}, m, formula=formula)


def _with_limits(design: DesignValue, sized: list[Series]) -> DesignValue:
    if design.property == Property.TENSION:
        return replace(design, largest_area=max((s.thickness or 0) * (s.width or 0) for s in sized))
    largest = max(sized, key=lambda s: (s.size or 0) * (s.length or 0))
    across = "thickness" if design.property == Property.BENDING else "width"
    return replace(
        design,
        largest_size=largest.size,
        largest_span=largest.length,
        largest_thickness=max(getattr(s, across) for s in sized),
    )
