"""Finding a file's columns of values, whatever they are called, and their unit."""

import re
from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from ingrade.standards import InputError
from ingrade.tables import Question, ReadOptions, Table, read_table
from ingrade.tables.errors import Findings, listing, quote, refusal
from ingrade.tables.layout import Layout
from ingrade.tables.mapping import Mapper, choices_in
from ingrade.tables.names import CLOCKS, Vocabulary, key, split_header
from ingrade.tables.request import Request
from ingrade.tables.spelling import dimension_of, parse_unit
from qc.quantities.models import Quantity
from qc.quantities.values import known_property

AS_IT_IS = "none"  # in place of a unit, for a quantity that has none
COUNTS = {
    "failures": "failures failed fails defective defectives rejects rejected nonconforming",
    "pieces": "pieces tested checked inspected n samplesize",
}


def read_counts(content: bytes, name: str, options: ReadOptions, layout: Layout) -> Table:
    named = {text.partition("=")[0].strip() for text in options.columns}
    found = [
        f"{ours}={headers[0]}:"
        for ours, names in COUNTS.items()
        if ours not in named
        and len(headers := [text for text in layout.headers if key(text) in names.split()]) == 1
    ]
    return read_table(
        content,
        name=name,
        required=["tested_at", *COUNTS],
        optional=["note"],
        options=replace(options, columns=[*options.columns, *found]),
        quantities=dict.fromkeys(COUNTS, "number"),
    )


def read_values(
    quantity: Quantity,
    content: bytes,
    name: str,
    options: ReadOptions,
    layout: Layout,
    column: str,
    unit: str,
) -> Table:
    own, given = parse_unit(quantity.unit), parse_unit(unit)
    dimension = dimension_of(own) if own else "number"
    if unit not in ("", quantity.unit or AS_IT_IS) and not (
        given and dimension_of(given) == dimension
    ):
        message = _("%(unit)s doesn't convert to this quantity's unit.") % {"unit": quote(unit)}
        raise InputError(message, field="unit")
    column = column or _guess_column(quantity, layout.headers, dimension)

    def read(unit: str | None) -> Table:
        return read_table(
            content,
            name=name,
            required=["tested_at", "value"],
            optional=["sample", "note"],
            options=replace(options, columns=[*options.columns, f"value={column}:{unit or ''}"]),
            quantities={"value": dimension},
        )

    table = read(given)
    if given or not own or table.unit("value") == own:
        return table
    # Where the file states no unit the reader assumes inches or psi, and we the quantity's own.
    asked = Request(["value"], [], ReadOptions([f"value={column}:"]), {"value": dimension})
    source = Mapper(layout.headers, asked, Findings()).find("value")
    is_stated = not source or any(
        split_header(layout.headers[place], dimension).unit
        or parse_unit("".join(layout.units[place : place + 1]))
        for place in source.places
    )
    return table if is_stated else read(own)


def _guess_column(quantity: Quantity, headers: Sequence[str], dimension: str) -> str:
    """The one named as the quantity is, or else the only one that isn't known as something else."""
    vocabulary = Vocabulary({})
    stems: dict[str, list[str]] = {}
    for text in filter(None, headers):
        stem = split_header(text, dimension).stem
        stems.setdefault(re.sub(r"\d{1,3}$", "", stem), []).append(text)
    meant = {known_property(quantity)} - {None}
    named = [
        s for s in stems if s in (key(quantity.name), "value") or vocabulary.identify(s) in meant
    ]
    unknown = [s for s in stems if not vocabulary.identify(s) and s not in CLOCKS["tested_at"]]
    if len(found := named or unknown) == 1:
        return found[0] if len(stems[found[0]]) > 1 else stems[found[0]][0]
    message = _("Say which column has the values. The headers are %(headers)s.")
    offered = listing([quote(text) for text in headers if text], 30)
    which = Question.among("header-value", choices_in(headers))
    raise refusal(message % {"headers": offered}, question=which)
