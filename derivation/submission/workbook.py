"""A derivation as a workbook, with each piece's value after each adjustment. Nothing is rounded."""

from collections.abc import Iterator, Sequence

import numpy as np
from django.utils.translation import gettext as _

from derivation.claims import SOURCES, every_claim
from derivation.computing import adjusted_pieces
from derivation.display.columns import label_of
from derivation.display.records import option_facts, signed
from derivation.file_rows import QUANTITIES
from derivation.loading import Part, in_base, parts_of, stored_rows
from derivation.models import Derivation, Exclusion
from derivation.models.pieces import LABELS
from ingrade.reports import Sheet, xlsx
from ingrade.standards import d1990
from ingrade.standards.units import BASE_UNITS, PROPERTIES

_WHOLE = "#,##0"
_UNITS = {name: BASE_UNITS[kind] for name, kind in PROPERTIES.items()} | {
    "deflection_load": "lbf",
    "ambient_temperature": "°F",
    "summerwood": "%",
}


def workbook_of(derivation: Derivation) -> bytes:
    found = derivation.result.found
    sheets = [_about(derivation), _design_values(found), _characteristic(found), _cells(found)]
    return xlsx([*sheets, _pieces(derivation), _excluded(derivation)])


def _about(derivation: Derivation) -> Sheet:
    rows = [
        (_("Name"), derivation.name),
        (_("Species or group"), derivation.species),
        (_("Standing"), _("The PDF report says whether these values are approved and published.")),
        (_("Units"), _("psi, inches, pounds and °F")),
        (_("Started by"), signed(derivation.by, derivation.created_at)),
        (_("Software"), f"InGrade {derivation.result.version}"),
        (_("SHA-256 of the result"), derivation.result.digest),
        *option_facts(derivation),
    ]
    return Sheet(_("About"), [_("Derivation"), derivation.pk], rows)


def _design_values(found: d1990.Derivation) -> Sheet:
    header = [_("Grade"), _("Size"), _("Length"), _("Property"), _("Value"), _("Unrounded")]
    header += [_("Wet"), _("Repetitive"), _("Flatwise"), _("Falls at"), _("Rises at"), _("Set by")]
    rows = (
        [
            *(claim.grade, claim.size, v.length, label_of(name), v.value, v.unrounded),
            *(v.wet, v.repetitive, v.flatwise, v.margin, v.shortfall),
            found.characteristic[claim.grade][SOURCES[name]].governed_by,
        ]
        for claim in every_claim(found)
        for name, v in claim.values.items()
    )
    formats = dict.fromkeys(range(4, 9), _WHOLE) | {9: "0.0%", 10: "0.0%"}
    return Sheet(_("Design values"), header, rows, formats)


def _characteristic(found: d1990.Derivation) -> Sheet:
    header = [_("Grade"), _("Property"), _("Value"), _("Basis"), _("Sizes"), _("Set by")]
    rows = (
        [grade, label_of(name), v.value, v.basis, ", ".join(v.sizes or [_("All")]), v.governed_by]
        for grade, own in found.characteristic.items()
        for name, v in own.items()
    )
    return Sheet(_("Characteristic values"), header, rows, {2: _WHOLE})


def _cells(found: d1990.Derivation) -> Sheet:
    header = [_("Species"), _("Grade"), _("Size"), _("Property"), _("GQI"), _("GQI factor"), "n"]
    header += [_("Unbroken"), _("Mean"), _("SD"), _("Mean, low"), _("Mean, high"), _("Median")]
    header += [_("5th percentile"), _("5th, low"), _("5th, high"), _("Tolerance limit")]
    header += [_("Normal limit"), _("Lognormal limit"), _("Weibull scale"), _("Weibull shape")]
    rows = []
    for cell in found.cells:
        of = cell.summary
        ranked = (of.median, of.p05, *(of.p05_interval or (None, None)), of.nonparametric)
        rows.append(
            [
                *(cell.species, cell.grade, cell.size, label_of(cell.property)),
                *(cell.gqi, cell.gqi_factor, of.n, of.survivors, of.mean, of.sd),
                *(of.mean_interval or (None, None)),
                *(f and (f"≥ {f.at_least:.0f}" if f.censored else f.value) for f in ranked),
                *(limit and limit.value for limit in (of.normal, of.lognormal)),
                *((of.weibull.scale, of.weibull.shape) if of.weibull else (None, None)),
            ]
        )
    return Sheet(_("Cells"), header, rows, dict.fromkeys(range(8, 20), _WHOLE))


def _stage(column: str) -> str:
    name, _sep, stage = column.partition("_")
    stages = {
        "tested": _("%s as tested (psi)"),
        "loading": _("%s at 17 to 1 (psi)"),
        "gqi": _("%s after GQI (psi)"),
        "temperature": _("%s at 73 °F (psi)"),
        "moisture": _("%s at 15 %% moisture (psi)"),
        "size": _("%s at 7.25 by 144 in. (psi)"),
    }
    others = {
        "strength_ratio": _("Strength ratio"),
        "moisture": _("Moisture used (percent)"),
        "width": _("Width, adjusted (in)"),
        "thickness": _("Thickness, adjusted (in)"),
    }
    return others.get(column) or stages[stage] % label_of(name)


def _pieces(derivation: Derivation) -> Sheet:
    parts = parts_of(derivation)
    stages = {c: v for c, v in adjusted_pieces(derivation.result).items() if not np.isnan(v).all()}
    held = {name for part in parts for name in part.data_set.headers} | {"grade", "size"}
    held |= {name for name in ("species", "span") for p in parts if getattr(p.data_set, name)}
    texts = [name for name in (*LABELS, "broke") if name in held]
    numbers = [name for name in QUANTITIES if name in held and f"{name}_tested" not in stages]
    header = [_("Data set"), _("Row"), *map(label_of, texts)]
    header += [f"{label_of(n)} ({_UNITS[n]})" if n in _UNITS else label_of(n) for n in numbers]
    formats = {
        len(header) + place: _WHOLE if "_" in column else "0.000"
        for place, column in enumerate(stages)
    }
    adjusted = np.column_stack(list(stages.values()))
    measured = (row for part in parts for row in _measured(part, texts, numbers))
    rows = (row + values.tolist() for row, values in zip(measured, adjusted, strict=True))
    return Sheet(_("Pieces"), [*header, *map(_stage, stages)], rows, formats)


def _measured(part: Part, texts: Sequence[str], numbers: Sequence[str]) -> Iterator[list[object]]:
    data_set = part.data_set
    declared = {name: getattr(data_set, name) for name in ("species", "grade", "size", "span")}
    for row in stored_rows(part):
        entered = row["entered"]
        yield [
            data_set.name,
            row["row"],
            *(declared.get(name) if row[name] == "" else row[name] for name in texts),
            *(
                in_base(*entered[name]) if name in entered else declared.get(name)
                for name in numbers
            ),
        ]


def excluded_rows(derivation: Derivation) -> Iterator[list[object]]:
    for source in derivation.sources.select_related("data_set__batch"):
        choices = Exclusion.objects.filter(pk__in=source.exclusions).select_related("by")
        for choice in choices.order_by("number"):
            piece = source.data_set.batch.pieces.get(number=choice.number)
            values = "; ".join(
                f"{label_of(name)} {' '.join(piece.entered[name])}"
                for name in QUANTITIES[:4]
                if name in piece.entered
            )
            yield [source.data_set, piece, values, signed(choice.by, choice.at), choice.reason]


def excluded_header() -> list[str]:
    return [_("Data set"), _("Piece"), _("Results"), _("Excluded by"), _("Reason")]


def _excluded(derivation: Derivation) -> Sheet:
    return Sheet(_("Excluded pieces"), excluded_header(), excluded_rows(derivation))
