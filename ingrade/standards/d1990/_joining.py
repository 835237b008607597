"""What the tests of an added species may not claim for its group (D1990 10.2.2 and 10.3.2)."""

from dataclasses import replace

from ingrade.standards.d1990._findings import Findings, listed
from ingrade.standards.d1990._matrix import common_sizes
from ingrade.standards.d1990.names import Grade
from ingrade.standards.d1990.options import ExistingGroup
from ingrade.standards.d1990.results import Characteristic
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Step


def tested_for_group(
    value: Characteristic, grade: Grade, name: str, group: ExistingGroup, found: Findings
) -> Characteristic:
    if value.grouping:  # the group's own pieces had their say
        return value
    label, theirs = f"{grade} {name.upper()}", group.sizes(grade, name)
    fault = f"The group has no {label}, so that value rests on the tests of one species alone."
    found.check("group_complete", "D1990 10.1", "" if group.value(grade, name) else fault)
    if (sizes := common_sizes(value.sizes, theirs)) == ():
        raise InputError(
            f"The group's {label} holds for {listed(theirs or ())} only, and the added species' "
            f"for {listed(value.sizes or ())} only (D1990 7.3)."
        )
    return replace(value, sizes=sizes)


def untested_for_group(
    value: Characteristic, grade: Grade, name: str, group: ExistingGroup
) -> Characteristic:
    """What was never tested on the added species can't raise its group's value."""
    value = replace(value, sizes=common_sizes(value.sizes, group.sizes(grade, name)))
    current = group.value(grade, name)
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
