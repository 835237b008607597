"""What the caller and the user ask of a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ingrade.standards import InputError
from ingrade.standards.units import BASE_UNITS
from ingrade.tables.errors import quote
from ingrade.tables.flags import SENSES
from ingrade.tables.names import FLAG, Vocabulary, key
from ingrade.tables.options import ReadOptions
from ingrade.tables.spelling import dimension_of, parse_unit, units_of

UNREAD = "-"  # in place of a header: leave this column out


@dataclass(frozen=True)
class Named:
    """One `--column`. For a yes/no column, `unit` says what yes means."""

    header: str
    unit: str | None


class Request:
    def __init__(
        self,
        required: Sequence[str],
        optional: Sequence[str],
        options: ReadOptions,
        quantities: Mapping[str, str],
    ) -> None:
        self.vocabulary = Vocabulary(quantities)
        self.kinds = self.vocabulary.kinds
        self.required = list(required)
        self.wanted = list(dict.fromkeys([*required, *optional, *quantities]))
        self.options = options
        for name in self.wanted:
            self._our_name(name)
        self.named: dict[str, Named] = {}
        for text in options.columns:
            self._add_column(text)
        self.where: dict[str, list[str]] = {}
        for text in options.where:
            self._add_filter(text)

    def _our_name(self, text: str) -> str:
        name = text if text in self.kinds else self.vocabulary.identify(text)
        if name is None:
            raise InputError(
                f"{quote(text)} isn't one of InGrade's columns: {', '.join(self.kinds)}.",
                field="column",
            )
        return name

    def _add_column(self, text: str) -> None:
        ours, equals, theirs = (part.strip() for part in text.partition("="))
        if not (equals and ours and theirs):
            raise InputError(
                f"Write a column as ours=theirs or ours=theirs:unit, such as mor=MOR:ksi, "
                f"not {quote(text)}.",
                field="column",
            )
        name = self._our_name(ours)
        kind = self.kinds[name]
        header, colon, suffix = (part.strip() for part in theirs.rpartition(":"))
        if colon and kind == FLAG and suffix.lower() in dict(SENSES):
            named = Named(header, suffix.lower())
        elif colon and kind in BASE_UNITS and suffix:
            unit = parse_unit(suffix)
            if unit is None or dimension_of(unit) != kind:
                raise InputError(
                    f"{quote(suffix)} isn't a unit of {name}, which takes {units_of(kind)}. "
                    "If it is part of the header, end the header with a colon.",
                    field="column",
                )
            named = Named(header, unit)
        else:
            named = Named(theirs.removesuffix(":"), None)
        if named.header == UNREAD and name in self.required:
            raise InputError(
                f"The column {name} is needed, so it can't be left out.", field="column"
            )
        if self.named.setdefault(name, named) != named:
            raise InputError(f"The column {name} is named twice.", field="column")

    def _add_filter(self, text: str) -> None:
        header, equals, value = (part.strip() for part in text.partition("="))
        if not (equals and key(header)) or header[-1] in "!<>" or value.startswith("="):
            raise InputError(
                f"Write a row filter as column=value, such as Group=R100, not {quote(text)}.",
                field="where",
            )
        same = next((other for other in self.where if key(other) == key(header)), header)
        self.where.setdefault(same, []).append(value)
