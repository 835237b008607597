"""Every characteristic value that the tests support: tested, estimated (9.5) or modelled (11)."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from ingrade.standards.d1990._adjusted import AdjustedCell
from ingrade.standards.d1990._findings import Findings, listed
from ingrade.standards.d1990._matrix import common_sizes
from ingrade.standards.d1990._tested import from_tests, with_data_checks
from ingrade.standards.d1990.grade_model import estimate_property, model_grade
from ingrade.standards.d1990.names import PROPERTIES, STRENGTHS, Grade
from ingrade.standards.d1990.options import DerivationOptions, ExistingGroup
from ingrade.standards.d1990.results import Characteristic
from ingrade.standards.steps import Step

Values = dict[tuple[Grade, str], Characteristic]

_SOURCES = {"mor": ("uts",), "uts": ("mor",), "ucs": ("mor", "uts")}
_STRONGEST_FIRST = (Grade.SS, Grade.NO_1, Grade.NO_2, Grade.NO_3)


def characteristic_values(
    adjusted: list[AdjustedCell], options: DerivationOptions, found: Findings
) -> Values:
    """The data checks come before the estimates, as GTR-126 D.11.2 advises."""
    cells: dict[tuple[Grade, str], list[AdjustedCell]] = defaultdict(list)
    for cell in adjusted:
        cells[cell.key.grade, cell.key.property].append(cell)
    tested = {
        key: value
        for key in cells
        if (value := from_tests(cells[key], options.existing_group, found))
    }
    values = dict(tested)

    def add(grade: Grade, name: str, value: Characteristic | None) -> None:
        if value and (grade, name) not in values:
            value = _within_group(value, grade, name, options.existing_group)
            if name in STRENGTHS and (few := cells.get((grade, name))):
                # Too few pieces to set the value may still show that it is too high.
                value = with_data_checks(value, few, found)
            values[grade, name] = value

    for grade in Grade:
        for name in STRENGTHS:
            add(grade, name, _estimated(grade, name, tested))
    for grade in Grade:
        for name in PROPERTIES:
            add(grade, name, _modelled(grade, name, values, options.no1_as_no2))
    if values:
        _check_claims(values, tested, found)
        _check_species(cells, tested, found)
    return values


def _estimated(grade: Grade, name: str, tested: Values) -> Characteristic | None:
    sources = {other: tested[grade, other] for other in _SOURCES[name] if (grade, other) in tested}
    if not sources:
        return None
    estimates = {
        other: estimate_property(name, other, source.value) for other, source in sources.items()
    }
    lower = min(estimates, key=lambda other: estimates[other][0])
    value, sizes = estimates[lower][0], sources[lower].sizes
    steps = [step for other in sources for step in (*sources[other].steps, estimates[other][1])]
    if len(sources) > 1:
        inputs = {f"from {other.upper()}": estimate for other, (estimate, _) in estimates.items()}
        steps.append(Step("The lower estimate", "D1990 9.5.4", inputs, value, "psi"))
    return Characteristic(value, "estimated", sources[lower].governed_by, sizes, tuple(steps))


def _modelled(grade: Grade, name: str, values: Values, no1_as_no2: bool) -> Characteristic | None:
    select, no2 = values.get((Grade.SS, name)), values.get((Grade.NO_2, name))
    if not (select and no2) or (sizes := common_sizes(select.sizes, no2.sizes)) == ():
        return None
    value, step = model_grade(name, grade, select.value, no2.value, no1_as_no2=no1_as_no2)
    used = [select, no2] if "SS" in step.formula else [no2]
    steps = (*(earlier for anchor in used for earlier in anchor.steps), step)
    governed_by = " and ".join(dict.fromkeys(anchor.governed_by for anchor in used))
    return Characteristic(value, "modelled", governed_by, sizes, steps)


def _within_group(
    value: Characteristic, grade: Grade, name: str, group: ExistingGroup | None
) -> Characteristic:
    """What was never tested on the added species can't raise its group's value."""
    current = group.value(grade, name) if group else None
    if current is None or value.value <= current:
        return value
    step = Step("No higher than the group's", "D1990 10.1", {"before": value.value}, current, "psi")
    return replace(
        value,
        value=current,
        basis="existing group",
        governed_by="the existing group",
        steps=(*value.steps, step),
    )


def _check_claims(values: Values, tested: Values, found: Findings) -> None:
    partial: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for (grade, name), value in tested.items():
        if value.sizes:
            partial[value.sizes].append(f"{grade} {name.upper()}")
    for sizes, labels in partial.items():
        fault = (
            f"{listed(labels, 8)}: without three widths of 28 pieces each, at most 4 in. apart, "
            f"the values hold for {listed(sizes)} only, whatever size they are stated at."
        )
        found.check("matrix_widths", "D1990 7.3", fault)
    if not partial:
        found.check("matrix_widths", "D1990 7.3", "")
    names = [name for name in PROPERTIES if any(key[1] == name for key in values)]
    lacking = [
        name.upper() for name in names if any((grade, name) not in values for grade in Grade)
    ]
    fault = (
        f"{listed(lacking)}: only tested grades have values. "
        "The grade model needs SS and No.2, tested in a common size."
    )
    found.check("matrix_grades", "D1990 7.2", fault if lacking else "")
    if absent := [name.upper() for name in PROPERTIES if name not in names]:
        found.skip("properties", "D1990 9.5", f"The tests give no value for {listed(absent)}.")
    inverted = [
        f"{low} is above {high} in {name.upper()}"
        for name in names
        for high, low in pairwise(grade for grade in _STRONGEST_FIRST if (grade, name) in values)
        if values[low, name].value > values[high, name].value
    ]
    fault = f"The grades are out of order: {listed(inverted)}."
    found.check("grade_order", "D1990 11.1", fault if inverted else "")


def _check_species(
    cells: dict[tuple[Grade, str], list[AdjustedCell]], tested: Values, found: Findings
) -> None:
    species = {key: {cell.key.species for cell in some} for key, some in cells.items()}
    group = set().union(*species.values())
    gaps = [
        f"{grade} {name.upper()} of {absent}"
        for grade, name in tested
        for absent in sorted(group - species[grade, name])
    ]
    if len(group) > 1:
        fault = (
            "The group's values rest on its other species where there are no tests: "
            f"{listed(gaps)}."
        )
        found.check("group_complete", "D1990 10.1", fault if gaps else "")
