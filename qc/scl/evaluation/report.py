"""A formal evaluation as a PDF, from its record alone."""

from collections.abc import Iterator, Sequence
from typing import Any, cast

from django.utils.translation import gettext as _

from ingrade import reports
from ingrade.reports import Facts, Grid, Heading, Paragraph, Plot, Rule, Trace
from ingrade.reports.blocks import Block
from ingrade.standards import Step
from ingrade.standards.d5456 import Property
from ingrade.standards.d5456.control import Measure
from ingrade.ui.figures import plant_time
from qc.scl.evaluation import wording
from qc.scl.evaluation.fits import fits_of
from qc.scl.evaluation.wording import Value
from qc.scl.models import Evaluation, Signature
from qc.scl.program import product_of
from qc.scl.wording import converted, heading, number


def evaluation_pdf(evaluation: Evaluation, signature: Signature | None) -> bytes:
    line = evaluation.line
    blocks = [*_summary(evaluation, signature), *body(evaluation.findings, evaluation.data)]
    return reports.pdf(
        reports.Report(
            title=_("Cumulative evaluation of design values"),
            subtitle=f"{line.product}, {line.plant}",
            issuer=line.plant.agency,
            reference=f"{line.code}: {evaluation}",
            footer=_("Digest of the data: %s") % evaluation.data_digest[:32],
            head=reports.head_of(line.organisation),
            stamp="" if signature else _("Draft"),
            issued_at=signature.at if signature else evaluation.ends,
            blocks=blocks,
        )
    )


def body(findings: Value, data: Sequence[Value], si: bool = False) -> Iterator[Block]:
    """The verdicts, the charts, the exclusions, the working and the data."""
    yield from _judged(_("The values in force"), "10.6.2", findings["values"], si)
    ours = _(
        "The control level, the result with nothing left out, the count of weak pieces and the "
        "rounding of a reduced value are InGrade's own methods."
    )
    yield Paragraph(ours, "note")
    yield from _plots(findings, data, si)
    if reduced := findings["reduction"]:
        yield from _judged(_("Under the new control level"), "10.6.2.2", reduced["values"], si)
        text = _("Rejected lots that are in control under the new level, and are back in: %d.")
        yield Paragraph(text % len(reduced["restored"]))
        yield from _size_factors(findings)
    yield from (*_exclusions(findings, data), *_fits(findings, data, si))
    yield from (*_working(findings), *_data(findings, data, si))


def _summary(evaluation: Evaluation, signature: Signature | None) -> Iterator[Block]:
    findings, plant = evaluation.findings, evaluation.line.plant
    told = wording.conclusion(findings)
    tone = cast(Any, "note" if told["tone"] == "idle" else told["tone"])
    yield Paragraph(f"{told['title']}. {told['text']}", tone)
    pairs = [
        (_("Standard"), "ASTM D5456, 10.6"),
        (_("Product"), f"{evaluation.values} ({product_of(evaluation.line).kind})"),
        (_("Period from"), plant_time(evaluation.starts, plant)),
        (_("Period to"), plant_time(evaluation.ends, plant)),
        (_("Due"), evaluation.due_on.isoformat()),
        (_("Lots tested"), f"{findings['lots']:,}"),
        (_("Lots downgraded or rejected"), f"{findings['rejected_lots']:,}"),
        (_("The producer's reason"), evaluation.reason),
        (_("The agency's note"), signature.note if signature else ""),
    ]
    yield Facts([pair for pair in pairs if pair[1]])
    yield from (Paragraph(fault, "warn") for fault in findings["record_faults"])
    who, when = (str(signature.by), plant_time(signature.at, plant)) if signature else ("", "")
    drafted = (evaluation.by or _("InGrade's schedule"), plant_time(evaluation.ends, plant))
    yield reports.SignOff([(_("Drafted by"), *drafted), (_("For the agency"), who, when)])


def _judged(title: str, clause: str, values: Sequence[Value], si: bool) -> Iterator[Block]:
    yield Heading(title, clause=clause)
    rows = [[label, *cells] for label, cells in wording.table(values, si)]
    yield Grid(["", *map(wording.symbol, values)], rows)
    for value in values:
        yield Paragraph(f"{wording.symbol(value)}: {wording.sentences(value)}")


def _plots(findings: Value, data: Sequence[Value], si: bool) -> Iterator[Block]:
    for value in findings["values"]:
        measure = Measure(value["measure"])
        rows = [r for r in data if measure in r["raw"] and r["left_out"] != "void"]
        traces = []
        for label, is_out in ((_("Included"), False), (_("Left out"), True)):
            points = [
                (place, converted(raw * value["ratio"], measure, si))
                for place, row in enumerate(rows)
                if bool(row["left_out"]) == is_out
                for raw in row["raw"][measure]
            ]
            if points:
                x, y = zip(*points, strict=True)
                traces.append(Trace(label, x, y, "crosses" if is_out else "points", int(is_out)))
        if traces:
            level = Rule(_("Control level"), y=converted(value["control_level"], measure, si))
            ticks: dict[float, str] = {
                n: rows[n]["day"] for n in range(0, len(rows), len(rows) // 4 + 1)
            }
            title = _("%s: adjusted results") % wording.symbol(value)
            yield Plot(title, _("Samples in order"), heading(measure, si), traces, [level], ticks)


def _fits(findings: Value, data: Sequence[Value], si: bool) -> Iterator[Block]:
    if fitted := fits_of(findings, data):
        yield Heading(_("Fitted distributions"), clause="7.2.1.2")
    for value, fits in fitted:
        measure, shares = Measure(value["measure"]), (100 * fits[0].probabilities).tolist()
        tests = [converted(psi, measure, si) for psi in fits[0].values.tolist()]
        traces = [Trace(_("Tests"), tests, shares, "points")]
        for fit in fits:
            is_used = fit.distribution == value["kept"]["distribution"]
            label = fit.distribution.capitalize()
            curve = [converted(psi, measure, si) for psi in fit.fitted.tolist()]
            used = _("%s (used)") % label
            traces.append(
                Trace(used if is_used else label, curve, shares, "line" if is_used else "dashed")
            )
        title = _("%s: the results that are kept") % wording.symbol(value)
        yield Plot(title, heading(measure, si), _("Cumulative frequency (%)"), traces, height=170)


def _size_factors(findings: Value) -> Iterator[Block]:
    for old, new in zip(findings["values"], findings["reduction"]["values"], strict=True):
        if old["m"] != new["m"]:
            by_depth = Property(old["property"]).sized_by == "depth"
            yield Heading(_("Size factors of %s") % wording.symbol(old), 2, "10.6.3")
            sizes = (f"{size:g}" for size, _factor in old["size_factors"])
            rows = [
                [f"m = {each['m']:.3g}", *(f"{k:.3f}" for _size, k in each["size_factors"])]
                for each in (old, new)
            ]
            yield Grid([_("Depth, in.") if by_depth else _("Length, in."), *sizes], rows)


def _exclusions(findings: Value, data: Sequence[Value]) -> Iterator[Block]:
    yield Heading(_("Exclusions"), clause="10.6.2")
    listed = wording.exclusions(data, findings)
    rows = [[row[name] for name in ("day", "lot", "test", "n", "why")] for row in listed]
    header = [_("Tested"), _("Lot"), _("Test"), _("Pieces"), _("Reason")]
    yield Grid(header, rows, "lllrw") if rows else Paragraph(_("Nothing was left out."))
    if corrected := [row for row in data if row["corrected"]]:
        yield Heading(_("Corrected samples"), 2)
        rows = [[row[name] for name in ("day", "lot", "test", "corrected")] for row in corrected]
        yield Grid([*header[:3], _("Reason")], rows, "lllw")


def _working(findings: Value) -> Iterator[Block]:
    yield Heading(_("Working"), clause="7.1 to 7.3")
    reduced = findings["reduction"]["values"] if findings["reduction"] else []
    for label, values in ((_("%s in force"), findings["values"]), (_("%s, new level"), reduced)):
        for value in values:
            yield Heading(label % wording.symbol(value), 2)
            yield reports.Steps([Step(**step) for step in value["steps"]])


def _data(findings: Value, data: Sequence[Value], si: bool) -> Iterator[Block]:
    yield Heading(_("The data"), clause="10.3.2")
    for value in findings["values"]:
        measure = Measure(value["measure"])
        rows = [
            [
                row["day"],
                row["lot"],
                "  ".join(number(raw, measure, si) for raw in row["raw"][measure]),
                _("left out") if row["left_out"] else "",
            ]
            for row in data
            if measure in row["raw"]
        ]
        if rows:
            caption = _("Raw results. No ratio applies.")
            if value["ratio"] != 1:
                caption = _("Raw results. Multiply by %g to adjust them.") % value["ratio"]
            yield Heading(heading(measure, si), 2)
            yield Grid([_("Tested"), _("Lot"), _("Pieces"), ""], rows, "llwl", caption)
