"""The report's tables, plots and worked examples."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from derivation.claims import SOURCES, Claim, every_claim
from derivation.display import cell_tables, value_tables
from derivation.display.charts import histogram_chart
from derivation.display.columns import label_of
from derivation.models import Derivation
from ingrade.reports import Block, Grid, Heading, Paragraph, Row, Steps, plots_of
from ingrade.standards import Step, d1990
from ingrade.standards.d1990.names import PROPERTIES, by_width
from ingrade.ui.figures import GAP

_BASES = ("tested", "estimated", "modelled", "existing group")


def matrix(found: d1990.Derivation) -> Grid:
    sizes = sorted({cell.size for cell in found.cells}, key=by_width)
    counts: dict[str, dict[str, str]] = {}
    for cell in found.cells:
        name = f"{cell.species} {cell.grade} {label_of(cell.property)}".strip()
        counts.setdefault(name, {})[cell.size] = f"{cell.summary.n:,}"
    rows = [[name, *(own.get(size, GAP) for size in sizes)] for name, own in counts.items()]
    return Grid([_("Tested"), *sizes], rows, "l", _("The sampling matrix: pieces in each cell"))


def worked_adjustments(found: d1990.Derivation) -> Iterator[Block]:
    """For each property, one example of each adjustment that any of its cells had."""
    yield Heading(_("Worked examples"), 2, "5.3.1.4")
    yield Paragraph(_("Each step is worked for the piece that it moves most in its cell."), "note")
    if loads := [step for step in found.steps if not step.title.startswith("GQI")]:
        yield Steps(loads)
    for name in PROPERTIES:
        examples: dict[str, Step] = {}
        own = [cell for cell in found.cells if cell.property == name]
        for cell in sorted(own, key=lambda cell: -len(cell.steps)):
            for step in cell.steps:
                placed = replace(step, inputs={_("cell"): cell.name, **step.inputs})
                examples.setdefault(step.title, placed)
        if examples:
            yield Heading(label_of(name), 3)
            yield Steps(examples.values())
    if (quality := cell_tables.grade_quality(found.cells)).rows:
        yield Heading(_("Grade quality index"), 2, "8.2, 8.3.1")
        yield quality
        gqi = [step for step in found.steps if step.title.startswith("GQI")]
        yield Steps({step.clause: step for step in reversed(gqi)}.values())


def cells(found: d1990.Derivation) -> Iterator[Block]:
    yield Heading(_("Summarizing statistics"), clause="5.1.1")
    yield Paragraph(cell_tables.units_note(si=False), "note")
    yield cell_tables.statistics(found.cells, si=False)
    yield replace(cell_tables.fits(found.cells, si=False), caption=_("Fitted distributions"))
    yield Heading(_("Histograms and fitted distributions"), 2, "5.2")
    charts = [
        histogram_chart(cell.name, cell.property, cell.histogram, False, cell.summary)
        for cell in found.cells
        if cell.histogram
    ]
    yield Row([replace(p, height=88) for chart in charts for p in plots_of(chart, _("Pieces"))])


def _extrapolation(found: d1990.Derivation) -> Iterator[Block]:
    beyond = [
        grade
        for grade, own in found.characteristic.items()
        if grade != d1990.Grade.NO_1 and any(value.basis == "modelled" for value in own.values())
    ]
    if beyond:
        note = _(
            "The grade model is that of GTR-126 D.13. It is extrapolated below No.2 to %s. "
            "D1990 11.2.1 asks for separate evidence that this is conservative."
        )
        yield Paragraph(note % ", ".join(beyond), "note")


def characteristic_values(found: d1990.Derivation) -> Iterator[Block]:
    named = value_tables.named_values(found)
    yield Heading(_("Characteristic values"), clause="9, 11")
    yield Paragraph(_("At 7.25 by 144 in., after grouping and the data checks."), "note")
    yield value_tables.characteristic_values(found, si=False)
    yield from _extrapolation(found)
    caption = _("The pieces that set the tested values, at that size and before the data checks")
    yield replace(cell_tables.pooled(found, si=False), caption=caption)
    if (grouping := value_tables.grouping(named)).rows:
        yield Heading(_("Species grouping"), 2, "5.4.2, 10")
        yield grouping
        for name, value in named:
            if value.grouping:
                yield Heading(name, 3)
                yield Steps(value.grouping.steps)
    if (checks := value_tables.data_checks(named, si=False)).rows:
        yield Heading(_("Test cell data checks"), 2, "9.3, 12.6")
        yield checks
    yield Heading(_("From the tests to each characteristic value"), 2, "5.4.1, 9, 11")
    # A modelled value repeats the steps of the grades that it comes from, so each is shown once.
    shown = [step for _name, value in named if value.grouping for step in value.grouping.steps]
    steps = []
    for name, value in sorted(named, key=lambda pair: _BASES.index(pair[1].basis)):
        new = [step for step in value.steps if step not in shown]
        shown += new
        steps += [s if name in s.title else replace(s, title=f"{name}: {s.title}") for s in new]
    yield Steps(steps)


def _other_adjustments(found: d1990.Derivation) -> list[Step]:
    """5.4.3 asks for an example of each, and the published sizes don't have them all."""
    examples: dict[str, Step] = {}
    for claim in every_claim(found):
        for name, value in claim.values.items():
            steps = [step for step in value.steps if step.clause in ("D1990 12.2.3", "D1990 12.3")]
            if value.flatwise and value.flatwise != value.value:
                source = found.characteristic[claim.grade]["mor"].value
                flat = d1990.design_value("mor", source, claim.grade, claim.size, flatwise=True)
                formula = f"MOR × (7.25 / 3.5)^0.29 × (144 / {flat.length:g})^0.14 / 2.1"
                inputs = {"MOR": source, "unrounded": flat.unrounded}
                steps.append(
                    Step(_("Flatwise"), "D1990 12.2.2", inputs, flat.value, "psi", formula)
                )
            for title, clause, after in (
                (_("Wet service"), "D1990 12.5.2", value.wet),
                (_("Repetitive members"), "D1990 12.9", value.repetitive),
            ):
                if after and after != value.value:
                    inputs = {"before": value.value, "factor": after / value.value}
                    steps.append(Step(title, clause, inputs, after, "psi"))
            for step in steps:
                title = f"{claim.grade} {claim.size} {label_of(name)}: {step.title}"
                examples.setdefault(step.clause, replace(step, title=title))
    return [examples[clause] for clause in sorted(examples)]


def design_values(derivation: Derivation, stated: Sequence[Claim]) -> Iterator[Block]:
    yield Heading(_("Design values"), clause="5.4.3, 12")
    yield Heading(_("Worked examples"), 2, "12.2 – 12.9")
    for name in SOURCES:
        claims = [claim for claim in stated if name in claim.values]
        if claims:
            claim = next((c for c in claims if c.grade == d1990.Grade.NO_2), claims[0])
            yield Heading(f"{claim.grade} {claim.size} {label_of(name)}", 3)
            yield Steps(claim.values[name].steps)
    if others := _other_adjustments(derivation.result.found):
        yield Heading(_("Other sizes and uses"), 3)
        yield Steps(others)
    yield Heading(_("What sets each value, and its rounding"), 2, "12.8")
    yield Paragraph(value_tables.rounding_note(), "note")
    yield value_tables.governing(derivation, si=False)
    yield Heading(_("Values by size and use"), 2, "12.2 – 12.5, 12.9")
    yield Paragraph(value_tables.sizes_note(), "note")
    yield from value_tables.by_size(derivation, si=False)
