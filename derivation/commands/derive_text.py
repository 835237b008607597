"""A derivation as tables that a person can read."""

from collections.abc import Iterable, Mapping

from derivation.commands.common import figure
from ingrade.console import columns
from ingrade.standards import Step
from ingrade.standards.d1990 import Derivation, DesignValue
from ingrade.standards.d1990.names import DESIGN_NAMES, PROPERTIES
from ingrade.standards.statistics import OrderStatistic

_DESIGN = [name.capitalize() for name in DESIGN_NAMES.values()]
_PUBLISHED = "Design values at the sizes at which grades are published, in psi"
_RESTATED = "Restated as a full matrix is published, for use in the sizes tested (GTR-126 D.14)"


def text(found: Derivation, *, steps: bool) -> str:
    sections = {
        "Cells at 73 °F and 15 % moisture, in psi": _cells(found),
        "Characteristic values at 7.25 by 144 in., in psi": _characteristic(found),
        "Design values by size, in psi": _by_size(found, everything=steps),
        _RESTATED if found.only_sizes else _PUBLISHED: _published(found),
    }
    if steps:
        sections |= {"Before the adjustments": _steps(found.steps)}
        sections |= {f"Adjusting {cell.name}": _steps(cell.steps) for cell in found.cells}
        for grade, size, name in found.stated():
            value = found.by_size[grade][size][name]
            sections[f"{grade} {size} {name.capitalize()}"] = (
                f"{_steps(found.explain(grade, name, size))}\nIt falls with a drop of "
                f"{value.margin:.1%}, and rises with a gain of {value.shortfall:.1%}."
            )
    return "\n\n".join(f"{title}\n\n{body}" for title, body in sections.items() if body)


def _ranked(found: OrderStatistic | None) -> str:
    return ">=" * found.censored + figure(found.at_least) if found else "-"


def _cells(found: Derivation) -> str:
    rows = [
        ("Cell", "n", "GQI", "Mean", "Median", "SD", "5th pct", "Upper limit", "Tolerance limit")
    ]
    for cell in found.cells:
        of = cell.summary
        rows.append(
            (
                cell.name,
                f"{of.n:,}",
                figure(cell.gqi, ".1f"),
                figure(of.mean),
                _ranked(of.median),
                figure(of.sd),
                _ranked(of.p05),
                _ranked(of.p05_interval[1] if of.p05_interval else None),
                _ranked(of.nonparametric),
            )
        )
    return columns(rows, "<>>>>>>>>")


def _characteristic(found: Derivation) -> str:
    rows = [["Grade", *(name.upper() for name in PROPERTIES)]]
    notes = []
    for grade, own in found.characteristic.items():
        rows.append(
            [grade, *(figure(own[name].value if name in own else None) for name in PROPERTIES)]
        )
        notes += [
            f"{grade} {name.upper()} is set by {value.governed_by}."
            for name, value in own.items()
            if value.summary
        ]
    return "\n".join([columns(rows, "<>>>>"), "", *notes])


def _row(values: Mapping[str, DesignValue]) -> list[str]:
    any_one = next(iter(values.values()))
    figures = [
        figure(values[name].value if name in values else None) for name in DESIGN_NAMES.values()
    ]
    return [any_one.size, f"{any_one.length:g}", *figures]


def _published(found: Derivation) -> str:
    rows = [["Grade", "Size", "Length", *_DESIGN, "Holds for"]]
    for grade, values in found.design_values.items():
        limited = [value.sizes for value in found.characteristic[grade].values() if value.sizes]
        sizes = [size for size, own in found.by_size[grade].items() if len(own) == len(values)]
        holds = "all sizes" if not limited else f"{', '.join(sizes)} only" if sizes else "see above"
        rows.append([grade, *_row(values), holds])
    return columns(rows, "<<>>>>><")


def _by_size(found: Derivation, *, everything: bool) -> str:
    """A full matrix has many sizes, so by default only the usual ones."""
    tested = {cell.size for cell in found.cells}
    shown = tested | {"2x4", "2x6", "2x8", "2x10", "2x12"}
    uses = ["Flatwise Fb", "Repetitive Fb", *(f"Wet {name}" for name in _DESIGN)]
    rows = [["Grade", "Size", "Length", *_DESIGN, *uses]]
    for grade, sizes in found.by_size.items():
        for size, values in sizes.items():
            if everything or size in shown:
                fb = values.get("fb")
                bending = map(figure, (fb.flatwise, fb.repetitive) if fb else (None, None))
                wet = [
                    figure(values[name].wet if name in values else None)
                    for name in DESIGN_NAMES.values()
                ]
                rows.append([grade, *_row(values), *bending, *wet])
    return columns(rows, "<<" + ">" * 11)


def _steps(steps: Iterable[Step]) -> str:
    def show(value: object) -> str:
        return f"{value:,.7g}" if isinstance(value, float) else "-" if value is None else str(value)

    lines = []
    for step in steps:
        lines.append(f"{step.title} ({step.clause}): {show(step.output)} {step.unit}".rstrip())
        inputs = "; ".join(f"{name} {show(value)}" for name, value in step.inputs.items())
        lines += [f"    {line}" for line in (step.formula, inputs) if line]
    return "\n".join(lines)
