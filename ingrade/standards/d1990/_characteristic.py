"""Every characteristic value that the tests support: tested, estimated (9.5) or modelled (11)."""

from collections import defaultdict
from itertools import pairwise

from ingrade.standards.d1990._adjusted import AdjustedCell
from ingrade.standards.d1990._estimated import Values, estimated, for_every_species
from ingrade.standards.d1990._findings import Findings, listed
from ingrade.standards.d1990._joining import tested_for_group, untested_for_group
from ingrade.standards.d1990._matrix import common_sizes, is_made_in
from ingrade.standards.d1990._tested import from_tests, with_data_checks
from ingrade.standards.d1990.grade_model import model_grade
from ingrade.standards.d1990.names import PROPERTIES, STRENGTHS, Grade
from ingrade.standards.d1990.options import DerivationOptions, ExistingGroup
from ingrade.standards.d1990.results import Characteristic
from ingrade.standards.steps import Step

Cells = dict[tuple[Grade, str], list[AdjustedCell]]

_STRONGEST_FIRST = (Grade.SS, Grade.NO_1, Grade.NO_2, Grade.NO_3)


def characteristic_values(
    adjusted: list[AdjustedCell], options: DerivationOptions, found: Findings
) -> Values:
    """The data checks come before the estimates, as GTR-126 D.11.2 advises."""
    cells: Cells = defaultdict(list)
    for cell in adjusted:
        cells[cell.key.grade, cell.key.property].append(cell)
    group = options.existing_group
    species = {key: {cell.key.species for cell in some} for key, some in cells.items()}
    tested = {
        key: tested_for_group(value, *key, group, found) if group else value
        for key in cells
        if (value := from_tests(cells[key], group, found))
    }
    values = {key: for_every_species(*key, tested, species) for key in tested}
    newcomer = _on_its_own(cells, tested, group)

    def add(grade: Grade, name: str, value: Characteristic | None) -> None:
        if value and group:
            value = untested_for_group(value, grade, name, group)
        if value and value.sizes != () and (grade, name) not in values:
            if name in STRENGTHS and (few := cells.get((grade, name))):
                # Too few pieces to set the value may still show that it is too high.
                value = with_data_checks(value, few, found)
            values[grade, name] = value

    for grade in Grade:
        for name in STRENGTHS:
            # A newcomer's own strength shows whether it can carry a value that the group has.
            sources = newcomer if group and group.value(grade, name) else tested
            add(grade, name, estimated(grade, name, sources))
    for grade in Grade:
        for name in PROPERTIES:
            add(grade, name, _modelled(grade, name, values, options.no1_as_no2))
    if values:
        _check_claims(values, tested, found)
        _check_model(values, options.no1_as_no2, found)
        _check_species(species, tested, found)
    return values


def _on_its_own(cells: Cells, tested: Values, group: ExistingGroup | None) -> Values:
    """The tested values, with an added species' own where the group kept its value."""
    values = dict(tested)
    for key, value in tested.items():
        if group and value.basis == "existing group":
            added = [cell for cell in cells[key] if group.added_species in ("", cell.key.species)]
            values[key] = from_tests(added, None, Findings()) or value
    return values


def _anchors(name: str, values: Values) -> tuple[Characteristic, Characteristic] | None:
    select, no2 = values.get((Grade.SS, name)), values.get((Grade.NO_2, name))
    return (select, no2) if select and no2 and common_sizes(select.sizes, no2.sizes) != () else None


def _modelled(grade: Grade, name: str, values: Values, no1_as_no2: bool) -> Characteristic | None:
    if not (anchors := _anchors(name, values)):
        return None
    select, no2 = anchors
    if sizes := common_sizes(select.sizes, no2.sizes):
        sizes = tuple(size for size in sizes if is_made_in(grade, size))
    value, step = model_grade(name, grade, select.value, no2.value, no1_as_no2=no1_as_no2)
    used = [select, no2] if "SS" in step.formula else [no2]
    steps = (*(earlier for anchor in used for earlier in anchor.steps), step)
    governed_by = " and ".join(dict.fromkeys(anchor.governed_by for anchor in used))
    no3 = values.get((Grade.NO_3, name))
    if grade == Grade.STUD and no3 and no3.value < value:
        inputs = {"by the grade model": value}
        step = Step("Stud takes the value of No.3", "GTR-126 D.13", inputs, no3.value, "psi")
        value, governed_by, steps = no3.value, no3.governed_by, (*no3.steps, step)
    return Characteristic(value, "modelled", governed_by, sizes, steps)


def _check_model(values: Values, no1_as_no2: bool, found: Findings) -> None:
    """The tests of a third grade are the only evidence on what the model gives the others."""
    modelled = {name for (_, name), value in values.items() if value.basis == "modelled"}
    below = []
    for (grade, name), value in values.items():
        if value.basis == "tested" and name in modelled and (anchors := _anchors(name, values)):
            select, no2 = (anchor.value for anchor in anchors)
            expected = model_grade(name, grade, select, no2, no1_as_no2=no1_as_no2)[0]
            if value.value < expected:
                below.append(f"{grade} {name.upper()} ({value.value:,.0f} for {expected:,.0f} psi)")
    if below:
        fault = (
            f"The tests give less than the grade model in {listed(below)}, so the model may be "
            "too high for the untested grades."
        )
        found.check("grade_model", "D1990 11.1", fault)


def _check_claims(values: Values, tested: Values, found: Findings) -> None:
    partial: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for (grade, name), value in tested.items():
        if value.sizes:
            partial[value.sizes].append(f"{grade} {name.upper()}")
    for sizes, labels in partial.items():
        fault = (
            f"{listed(labels, 8)}: without three widths of 28 pieces each, at most 4 in. apart, "
            f"the values hold for {listed(sizes)} only."
        )
        found.check("matrix_widths", "D1990 7.3", fault)
    if not partial:
        found.check("matrix_widths", "D1990 7.3", "")
    names = [name for name in PROPERTIES if any(key[1] == name for key in values)]
    lacking = [name.upper() for name in names if not _anchors(name, values)]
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
    species: dict[tuple[Grade, str], set[str]], tested: Values, found: Findings
) -> None:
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
