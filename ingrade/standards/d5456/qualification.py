"""A product's qualification (sections 4, 6 and 7): its checklist and its design values."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from ingrade.standards.d5456 import checks, volume
from ingrade.standards.d5456._numbers import require_positive
from ingrade.standards.d5456.assignment import Assignment, assign
from ingrade.standards.d5456.checks import Check, check, not_run
from ingrade.standards.d5456.matching import matching_check
from ingrade.standards.d5456.names import Distribution, ProductType, Property, required_tests
from ingrade.standards.d5456.series import (
    SOURCES,
    Method,
    Purpose,
    Series,
    require_poolable,
    select,
)


class Topic(StrEnum):
    """What is taken from a laboratory's report, and not computed."""

    CREEP = "creep"
    ADHESIVE = "adhesive"
    DENSITY_GRADIENT = "density_gradient"
    STRUCTURAL_SHEAR = "structural_shear"
    ANNEX_A2 = "annex_a2"
    ANNEX_A4 = "annex_a4"

    @property
    def label(self) -> str:
        return _TOPICS[self][0]


_TOPICS = {
    Topic.CREEP: ("Duration of load and creep (D6815)", "7.4.2"),
    Topic.ADHESIVE: ("Adhesive (D2559, or Annex A5 for a binder)", "4.3"),
    Topic.DENSITY_GRADIENT: ("Density gradient (A4.5)", "6.9.2"),
    Topic.STRUCTURAL_SHEAR: ("Structural-size shear procedure (Annex A3)", "6.5.5.2"),
    Topic.ANNEX_A2: ("Annex A2", "Annex A2"),
    Topic.ANNEX_A4: ("Other durability tests (Annex A4)", "Annex A4"),
}


@dataclass(frozen=True)
class Choices:
    """What the tests leave open. A reference size of None is the size tested."""

    reference_depth: float | None = None
    reference_length: float | None = None
    qc_as_qualified: bool = False  # QC will test at the qualification's size and moisture
    planar_shear: bool = False  # the end use involves it (6.5.5.3)
    distributions: Mapping[Property, Distribution] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_positive(reference_depth=self.reference_depth)
        require_positive(reference_length=self.reference_length)


@dataclass(frozen=True)
class Qualification:
    assignments: Mapping[Property, Assignment]
    tests: Mapping[Method, tuple[Check, ...]]  # each method that is required, or was run
    reports: tuple[Check, ...]


def qualify(
    product_type: ProductType,
    series: Sequence[Series],
    reports: Mapping[Topic, bool] | None = None,
    choices: Choices | None = None,
) -> Qualification:
    """`reports` says, of each report that is in, whether the product passed."""
    choices = choices or Choices()
    require_poolable(series)
    sizes = {Property.BENDING: choices.reference_depth, Property.TENSION: choices.reference_length}
    assignments = {
        name: assign(
            name, select(series, method), column, choices.distributions.get(name), sizes.get(name)
        )
        for name, method, column in SOURCES
        if select(series, method, Purpose.BASE)
    }
    run = {each.method for each in series}
    listed = run | _required(product_type, run, choices)
    tests = {
        method: tuple(_checklist(product_type, method, series, assignments, choices))
        for method in Method
        if method in listed
    }
    return Qualification(assignments, tests, tuple(_reports(product_type, run, reports or {})))


def _required(kind: ProductType, run: set[Method], choices: Choices) -> set[Method]:
    needed = {
        Method.SHEAR_LY: kind == ProductType.LVB or Method.STRUCTURAL_SHEAR not in run,
        Method.STRUCTURAL_SHEAR: False,
        Method.PLANAR_SHEAR: choices.planar_shear,
        Method.SHEAR_MODULUS: kind == ProductType.LVB,
        Method.INTERNAL_BOND: "internal_bond" in required_tests(kind),
        Method.THICKNESS_SWELL: "thickness_swell" in required_tests(kind),
        Method.NAIL_DURABILITY: kind != ProductType.LVL,
    }
    return {method for method in Method if needed.get(method, True)}


def _checklist(
    kind: ProductType,
    method: Method,
    series: Sequence[Series],
    assignments: Mapping[Property, Assignment],
    choices: Choices,
) -> Iterator[Check]:
    own, base = select(series, method), select(series, method, Purpose.BASE)
    if not base:
        yield not_run("Tests", method.clause, f"None yet{' at the unit volume' * bool(own)}.")
        return
    for found in assignments.values():
        if found.method == method:
            yield from checks.sample_checks(found.property, found.characteristic)
            if found.design is None and found.characteristic.enough:
                detail = "The results are all equal, or spread too widely, to give a design value."
                yield check(f"Spread of {found.property.symbol}", "7.2", False, detail)
    yield from checks.specimen_checks(own)
    yield from checks.result_checks(kind, own)
    if not method.has_purposes:
        return
    yield matching_check(base, select(series, method, Purpose.MATCHED), choices.qc_as_qualified)
    if others := select(series, method, Purpose.OTHER_SIZE):
        yield from volume.sampling_checks([*base, *others], round(base[0].size or 0, 2))
    if method == Method.TENSION:
        yield from _agreement(assignments[Property.TENSION], assignments.get(Property.BENDING))


def _agreement(tension: Assignment, bending: Assignment | None) -> Iterator[Check]:
    """A single-size m is the theory's own, so only a fitted one can disagree with it."""
    if tension.volume and (cov := tension.characteristic.cov):
        expected = math.pow(cov, -1.08)
        if bending and bending.volume and bending.characteristic.cov:
            expected = bending.volume.m * math.pow(cov / bending.characteristic.cov, -1.08)
        yield volume.agreement_check(tension.volume, expected)


def _reports(kind: ProductType, run: set[Method], given: Mapping[Topic, bool]) -> Iterator[Check]:
    needed = {
        Topic.CREEP: True,
        Topic.ADHESIVE: True,
        Topic.DENSITY_GRADIENT: "density_gradient" in required_tests(kind),
        Topic.STRUCTURAL_SHEAR: Method.STRUCTURAL_SHEAR in run,
    }
    for topic, (label, clause) in _TOPICS.items():
        if topic in given:
            result = "passed" if given[topic] else "failed"
            detail = f"Recorded as {result} from a report, and not computed."
            yield check(label, clause, given[topic], detail, waivable=False)
        elif needed.get(topic):
            yield not_run(label, clause, "No report yet.")
