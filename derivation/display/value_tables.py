"""Tables of characteristic and design values, for pages and the report alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from derivation import claims
from derivation.claims import SOURCES, Claim
from derivation.comparison import Change
from derivation.display.columns import headed, label_of, shown, with_unit
from derivation.models import Derivation
from ingrade.reports import Grid
from ingrade.standards import d1990
from ingrade.ui.figures import GAP
from ingrade.ui.templatetags.ui import percent


@dataclass(frozen=True)
class Link:
    """A cell that opens a page. On paper it is only its text."""

    text: str
    url: str

    def __str__(self) -> str:
        return self.text


def _values(derivation: Derivation, claim: Claim, si: bool) -> list[object]:
    return [
        Link(
            shown(claim.values[name].value, name, si),
            claims.value_url(derivation, claim.grade, claim.size, name),
        )
        if name in claim.values
        else GAP
        for name in SOURCES
    ]


def design_values(derivation: Derivation, si: bool) -> Grid:
    rows = [
        [claim.grade, claim.size, *_values(derivation, claim, si)]
        for claim in claims.headline(derivation.result.found)
    ]
    return Grid([_("Grade"), _("Size"), *(headed(name, si) for name in SOURCES)], rows, "ll")


def by_size(derivation: Derivation, si: bool) -> list[Grid]:
    """One table a grade."""
    header = [
        _("Size"),
        headed("span", si).replace(label_of("span"), _("Length")),
        *(headed(name, si) for name in SOURCES),
        _("Flatwise Fb"),
        _("Repetitive Fb"),
        *(_("Wet %s") % label_of(name) for name in SOURCES),
    ]
    grades: dict[str, list[list[object]]] = {}
    for claim in claims.every_claim(derivation.result.found):
        own = claim.values
        grades.setdefault(claim.grade, []).append(
            [
                claim.size,
                shown(claim.length, "span", si).removesuffix(".00"),
                *_values(derivation, claim, si),
                shown(own["fb"].flatwise if "fb" in own else None, "fb", si),
                shown(own["fb"].repetitive if "fb" in own else None, "fb", si),
                *(shown(own[name].wet if name in own else None, name, si) for name in SOURCES),
            ]
        )
    return [Grid(header, rows, caption=grade) for grade, rows in grades.items()]


def basis_of(value: d1990.Characteristic) -> str:
    return {
        "tested": _("Tested"),
        "estimated": _("Estimated from another property"),
        "modelled": _("From the grade model"),
        "existing group": _("The existing group's"),
    }[value.basis]


def governing(derivation: Derivation, si: bool) -> Grid:
    """What sets each value, and how near it is to the next rounding step."""
    found, rows = derivation.result.found, []
    for claim in claims.headline(found):
        for name, value in claim.values.items():
            source = found.characteristic[claim.grade][SOURCES[name]]
            url = claims.value_url(derivation, claim.grade, claim.size, name)
            rows.append(
                [
                    Link(f"{claim.grade} {claim.size} {label_of(name)}", url),
                    with_unit(value.unrounded, name, si),
                    with_unit(value.value, name, si),
                    percent(value.margin),
                    percent(value.shortfall),
                    source.governed_by,
                ]
            )
    header = [_("Value"), _("Unrounded"), _("Rounded"), _("Falls at"), _("Rises at"), _("Set by")]
    return Grid(header, rows, "lrrrrw")


def characteristic_values(found: d1990.Derivation, si: bool) -> Grid:
    rows = [
        [
            f"{grade} {label_of(name)}",
            with_unit(value.value, name, si),
            f"{value.summary.n:,}" if value.summary else GAP,
            basis_of(value),
            ", ".join(value.sizes) if value.sizes else _("All"),
        ]
        for grade, own in found.characteristic.items()
        for name, value in own.items()
    ]
    return Grid([_("Property"), _("Value"), _("Pieces"), _("Basis"), _("Sizes")], rows, "lrrwl")


def data_checks(values: Iterable[tuple[str, d1990.Characteristic]], si: bool) -> Grid:
    """Each value comes with its name, such as `No.2 MOR`."""
    rows = [
        [
            f"{name} {size}",
            check.clause,
            *(with_unit(stress, "mor", si) for stress in (cell.limit, cell.before, cell.after)),
            _("Governs")
            if size == check.governing
            else _("Failed")
            if check.governing and cell.before > cell.limit
            else _("Passed"),
        ]
        for name, value in values
        for check in value.checks
        for size, cell in check.cells.items()
    ]
    header = [_("Cell"), _("Check"), _("Its limit"), _("Size model"), _("After"), _("Outcome")]
    return Grid(header, rows, "llrrrl")


def grouping(values: Iterable[tuple[str, d1990.Characteristic]]) -> Grid:
    rows = [
        [name, ", ".join(value.grouping.species), ", ".join(value.grouping.controlling)]
        for name, value in values
        if value.grouping
    ]
    return Grid([_("Property"), _("Species tested"), _("Species that set the value")], rows, "lww")


def named_values(found: d1990.Derivation) -> list[tuple[str, d1990.Characteristic]]:
    return [
        (f"{grade} {label_of(name)}", value)
        for grade, own in found.characteristic.items()
        for name, value in own.items()
    ]


def side_by_side(changes: Sequence[Change], si: bool) -> Grid:
    rows = [
        [
            " ".join(filter(None, [change.grade, change.size, label_of(change.name)])),
            with_unit(change.old, change.name, si),
            with_unit(change.new, change.name, si),
            _direction(change),
        ]
        for change in changes
    ]
    return Grid([_("Value"), _("Old"), _("New"), _("Change")], rows)


def _direction(change: Change) -> str:
    if change.fraction is None:
        return _("No longer claimed") if change.new is None else _("New")
    if not change.fraction:
        return _("None")
    return f"{'▼' if change.fraction < 0 else '▲'} {percent(abs(change.fraction))}"


def rounding_note() -> str:
    return _(
        "A value falls to the next rounding step when its characteristic value drops by the share "
        "under “Falls at”, and rises when it gains the share under “Rises at”."
    )


def sizes_note() -> str:
    return _(
        "Only the sizes that the tests support are listed. Flatwise Fb is that of the 3.5 in. "
        "width at the same length, for 2 in. lumber (12.2.2). Repetitive Fb is the rounded value "
        "times 1.15 (12.9). Wet values are the rounded value times 0.85 for an Fb over 1,150 psi, "
        "0.8 for an Fc over 750 psi, and 0.9 for E (12.5)."
    )
