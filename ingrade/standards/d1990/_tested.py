"""The characteristic value of a tested grade and property (D1990 9.1 to 9.4, and section 10)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ingrade.standards.d1990._adjusted import AdjustedCell
from ingrade.standards.d1990._findings import Findings, Floats, listed
from ingrade.standards.d1990._matrix import supported_sizes
from ingrade.standards.d1990.data_checks import CellTail, check_cells
from ingrade.standards.d1990.grouping import Grouping, group_by_median, group_by_tolerance_limit
from ingrade.standards.d1990.names import by_width
from ingrade.standards.d1990.options import ExistingGroup
from ingrade.standards.d1990.results import Characteristic
from ingrade.standards.d1990.size import CHARACTERISTIC_LENGTH, adjust_for_size
from ingrade.standards.statistics import (
    CLASS_WIDTHS,
    histogram,
    percentile,
    percentile_interval,
    pieces_for_rank,
    summarize,
)
from ingrade.standards.steps import OURS, Step

Cells = Sequence[AdjustedCell]
_FEWEST_A_SPECIES = 100


def from_tests(
    cells: Cells, existing: ExistingGroup | None, found: Findings
) -> Characteristic | None:
    """`cells` share a grade and a property. None when they have too few pieces."""
    grade, name = cells[0].key.grade, cells[0].key.property
    steps: tuple[Step, ...] = ()
    if existing and (current := existing.value(grade, name)):
        added = [cell for cell in cells if existing.added_species in ("", cell.key.species)]
        if not added or not (own := _pooled(added, None, found)):
            return None
        joined, step = _joins(
            own, current, existing.median_moe.get(grade, current) if name == "moe" else None
        )
        steps = (*own.steps, step)
        if joined and (fallen := _fallen([c for c in cells if c not in added], current, found)):
            return replace(fallen, steps=steps + fallen.steps)
        if joined:
            kept = replace(
                own,
                value=current,
                basis="existing group",
                steps=steps,
                governed_by="the existing group",
            )
            return kept if name == "moe" else with_data_checks(kept, added, found, binding=False)
    grouping = _group(cells, found)
    controlling = [
        cell for cell in cells if not grouping or cell.key.species in grouping.controlling
    ]
    pooled = _pooled(controlling, grouping, found)
    if pooled is None:
        return None
    if steps:
        pooled = replace(pooled, steps=steps + pooled.steps if grouping else steps)
    return pooled if name == "moe" else with_data_checks(pooled, controlling, found)


def _fallen(theirs: Cells, current: float, found: Findings) -> Characteristic | None:
    """What the group's own pieces give, if it is less: a strong newcomer must not hide that."""
    quiet = Findings()
    value = from_tests(theirs, None, quiet) if theirs else None
    if value is None or value.value > current - 1:  # a typed value is rounded
        return None
    found.diagnostics += quiet.diagnostics
    fault = (
        f"{_label(theirs)}: the group's own pieces no longer support its {current:,.0f} psi, "
        f"so it takes their {value.value:,.0f}."
    )
    found.check("group_supported", OURS, fault)
    step = Step(
        "No higher than the group's own pieces give", OURS, {"before": current}, value.value, "psi"
    )
    return replace(value, steps=(*value.steps, step))


def _label(cells: Cells) -> str:
    return f"{cells[0].key.grade} {cells[0].key.property.upper()}"


def _values(cells: Cells) -> Floats:
    return np.concatenate([cell.adjusted.values for cell in cells])


def _joins(own: Characteristic, current: float, median: float | None) -> tuple[bool, Step]:
    figure, bar, what, clause = own.value, current, "tolerance limit", "10.3.2"
    if median is not None and own.summary and own.summary.median:
        figure, bar, what, clause = own.summary.median.at_least, median, "median", "10.2.2"
    inputs = {f"the species' {what}": figure, f"the group's {what}": bar}
    outcome = f"the group keeps {current:,.0f} psi" if figure >= bar else "a new value is needed"
    return figure >= bar, Step("Adding a species to the group", f"D1990 {clause}", inputs, outcome)


def _group(cells: Cells, found: Findings) -> Grouping | None:
    species = {
        name: _values([cell for cell in cells if cell.key.species == name])
        for name in {cell.key.species for cell in cells}
    }
    if len(species) < 2 or len(_values(cells)) < pieces_for_rank(1):
        return None
    if cells[0].key.property == "moe":
        return group_by_median(species)
    small = sorted(name for name, values in species.items() if len(values) < _FEWEST_A_SPECIES)
    fault = (
        f"{_label(cells)}: the chi-square test is weak, with under 100 pieces of {listed(small)}."
    )
    found.check("grouping_size", "D1990 Note 16", fault if small else "", _label(cells))
    return group_by_tolerance_limit(species)


def _pooled(cells: Cells, grouping: Grouping | None, found: Findings) -> Characteristic | None:
    name, label, values = cells[0].key.property, _label(cells), _values(cells)
    summary = summarize(values, np.concatenate([cell.broke for cell in cells]))
    limit, fewest = summary.nonparametric, pieces_for_rank(1)
    clause = "D1990 9.4" if name == "moe" else "D1990 9.1"
    if limit is None:
        found.check(
            "tolerance_limit",
            clause,
            f"{listed([str(cell.key) for cell in cells])}: a tolerance limit needs {fewest} "
            f"pieces, {fewest - summary.n} more than the {summary.n} here, so these tests give no "
            "characteristic value.",
        )
        return None
    bound = (
        f"{label}: pieces that didn't break are counted at the stress that they survived, so the "
        "tolerance limit is only a lower bound."
    )
    found.check("tolerance_limit", clause, bound if limit.censored else "", label)
    if name == "moe" and summary.mean and summary.median:
        what, value = "mean", summary.mean
        inputs = {
            "n": summary.n,
            "median": summary.median.at_least,
            "tolerance limit": limit.at_least,
        }
    else:
        what, value, inputs = (
            "tolerance limit",
            limit.at_least,
            {"n": summary.n, "rank": limit.rank},
        )
    counts: Counter[str] = Counter()
    for cell in cells:
        counts[cell.key.size] += len(cell.rows)
    whose = f" of {listed(grouping.controlling)}" if grouping else ""
    step = Step(f"{label}: the {what} of all sizes", clause, inputs, value, "psi")
    return Characteristic(
        value=value,
        basis="tested",
        governed_by=f"the {label} {what}{whose} ({clause})",
        sizes=supported_sizes(counts),
        steps=(*(grouping.steps if grouping else ()), step),
        summary=summary,
        histogram=histogram(values, CLASS_WIDTHS[name]),
        grouping=grouping,
    )


def with_data_checks(
    initial: Characteristic, cells: Cells, found: Findings, *, binding: bool = True
) -> Characteristic:
    """Only the controlling species' cells bind a group (9.3.2); a newcomer's just warn."""
    name, label = cells[0].key.property, _label(cells)
    sizes = sorted({cell.key.size for cell in cells}, key=by_width)
    tails = [_tail([cell for cell in cells if cell.key.size == size]) for size in sizes]
    checks = check_cells(name, initial.value, tails)
    governed_by = initial.governed_by
    for check in checks:
        fault = ""
        if check.governing:
            governed_by = (
                f"the {cells[0].key.grade} {check.governing} {name.upper()} cell ({check.clause})"
            )
            does = "lowers" if binding else "of the added species would, if it controlled, lower"
            fault = (
                f"{label}: the {check.governing} cell {does} the characteristic value from "
                f"{check.before:,.1f} to {check.after:,.0f} psi."
            )
        found.check("data_check", check.clause, fault, label)
    if not binding:
        return initial
    steps = (*initial.steps, *(check.step for check in checks))
    return replace(
        initial, value=checks[-1].after, governed_by=governed_by, steps=steps, checks=checks
    )


def _tail(cells: Cells) -> CellTail:
    """Pieces that were tested on other spans are first taken to the cell's median span."""
    key = cells[0].key
    values = np.concatenate([cell.adjusted.at_tested_size for cell in cells])
    span = CHARACTERISTIC_LENGTH
    if key.property != "ucs":
        spans = np.concatenate([cell.adjusted.span for cell in cells])
        span = float(np.median(spans))
        values = adjust_for_size(key.property, values, length=spans, to_length=span)
    point, interval = percentile(values), percentile_interval(values)
    assert point
    assert interval
    return CellTail(key.size, span, point.at_least, interval[1].at_least)
