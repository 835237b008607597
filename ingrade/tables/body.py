"""The rows of values, without the blank rows, repeated headers and summaries among them."""

import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice

import numpy as np

from ingrade.tables import limits
from ingrade.tables.cells import Cells, CellsBuilder, Indices, clean
from ingrade.tables.delimited import Row
from ingrade.tables.errors import KEPT, Findings, name_rows
from ingrade.tables.layout import Layout
from ingrade.tables.names import Vocabulary

_CHUNK = 500  # rows; few enough to be freed before the garbage collector grows interested
_STATISTIC = (
    r"mean|average|avg|median|(sub|grand )?totals?|st(an)?d?(ard)?\.? ?dev(iation)?(\.[sp])?"
    r"|minimum|maximum|variance|coeff?(icient)?\.? of var(iation)?|5(th|%) ?(percentile|%?ile)"
    r"|summary|statistics|moyenne|mittelwert|summe|[ée]cart[- ]type"
)
_TAIL = r"\.?( ?\(.{0,20}\))?[ :=%]*"
_SUMMARY = re.compile(rf"(.{{1,30}} )?({_STATISTIC})( (of )?[\w.]+)?{_TAIL}", re.IGNORECASE)
# These may be a grade, a mill, a name or a "no".
_SHORT_SUMMARY = re.compile(rf"(s\.?d|std|min|max|n|count|sum|range|c\.?o?\.?v){_TAIL}", re.I)
_REMARK = re.compile(r"```.*|# ?[^\W\d].*|[^\W\d][^;\t|]*[ :][^;\t|]*|[-=_*]{4,}|END|\x1a")


class Body:
    def __init__(self, layout: Layout, vocabulary: Vocabulary, findings: Findings) -> None:
        self._layout = layout
        self._findings = findings
        self._names = [vocabulary.identify(header) for header in layout.headers]
        self._repeats = {_shape(row) for row in [*layout.above, layout.headers, layout.units]}
        self._left_out: dict[str, list[int]] = defaultdict(list)
        self._faults = 0
        self._ordinary: set[str] = set()  # labels that are known to begin a row of values

    def read(self, places: Collection[int], needed: int) -> tuple[Indices, dict[int, Cells]]:
        """The rows' numbers, and the cells at `places`. Each row must reach the place `needed`."""
        numbers = array("i")
        builders = {place: CellsBuilder() for place in places}
        rows = self._values(needed)
        while chunk := list(islice(rows, _CHUNK)):
            numbers.extend([number for number, _ in chunk])
            if len(numbers) > limits.ROWS:
                raise limits.too_many_rows()
            for place, builder in builders.items():
                builder.extend([cells[place] for _, cells in chunk])
        self._findings.notes += [
            what.format(name_rows(found)) for what, found in self._left_out.items()
        ]
        columns = {place: builders.pop(place).finish() for place in places}
        return np.frombuffer(numbers, np.int32), columns

    def _values(self, needed: int) -> Iterator[Row]:
        headers = self._layout.headers
        width = len(headers)
        unnamed_end = self._layout.separator == "," and not headers[-1]
        label = self._names.index("piece") if "piece" in self._names else 0
        ordinary = self._ordinary
        last_summary = -1
        remarks: list[Row] = []  # they are a footer, unless more values follow
        for row in self._layout.rows():
            number, cells = row
            if not (
                len(cells) == width
                and (cells[0].isdigit() or cells[0] in ordinary)
                and (cells[label].isdigit() or cells[label] in ordinary)
                and not (remarks or (unnamed_end and cells[-1]))
            ):
                filled = [(i, text) for i, text in enumerate(map(clean, cells)) if text]
                if not filled:
                    continue
                if self._is_summary(filled, label, after_one=number == last_summary + 1):
                    self._left_out["Left out as summaries: {}."].append(last_summary := number)
                    continue
                if _shape(cells) in self._repeats:
                    self._left_out["Left out as repeated headings: {}."].append(number)
                    continue
                if len(filled) == 1 and _is_remark(filled[0][1], width):
                    remarks.append(row)
                    continue
                yield from (held for held in remarks if self._fit(held, needed))
                remarks.clear()
                if not self._fit(row, needed):
                    continue
                self._remember(cells[0], cells[label])
            yield row
        if remarks:
            self._left_out["Left out as a footer: {}."] = [number for number, _ in remarks]

    def _remember(self, *labels: str) -> None:
        if len(self._ordinary) > 10_000:
            self._ordinary.clear()
        for label in labels:
            text = clean(label)
            if text and not _SHORT_SUMMARY.fullmatch(text) and not _SUMMARY.fullmatch(text):
                self._ordinary.add(label)

    def _is_summary(self, filled: list[tuple[int, str]], label: int, after_one: bool) -> bool:
        for place, text in filled:
            if place not in (filled[0][0], label):
                continue
            name = self._names[place] if place < len(self._names) else None
            if name != "note" and _SUMMARY.fullmatch(text):
                return True
            if _SHORT_SUMMARY.fullmatch(text) and (after_one or self._has_no_such_label(place)):
                return True
        return False

    def _has_no_such_label(self, place: int) -> bool:
        """Whether a column starts with numbers, dates or nothing, so that `Max` is no value."""
        if place < len(self._names) and self._names[place] in ("grade", "broke", "mill", "note"):
            return False
        first = self._layout.first_rows[0][1]
        text = clean(first[place]) if place < len(first) else ""
        return not text or any(map(str.isdigit, text))

    def _fit(self, row: Row, needed: int) -> bool:
        """Bring a row to the header's width, unless its values may have slipped."""
        number, cells = row
        headers, separator = self._layout.headers, self._layout.separator
        named = max((place + 1 for place, text in enumerate(headers) if text), default=0)
        slipped = any(map(clean, cells[len(headers) :])) or (
            separator == "," and any(clean(cell)[:1].isdigit() for cell in cells[named:])
        )
        if separator and (slipped or len(cells) <= needed):
            cause = (
                f"The row has {len(cells)} cell{'s' * (len(cells) > 1)}, and the header {named}."
            )
            if slipped and separator == ",":
                cause += " A value with a comma in it needs quotation marks."
            self._faults += 1
            if self._faults <= KEPT:
                self._findings.add(number, "", cause)
            else:
                self._findings.unlisted += 1
            return False
        if separator and len(cells) < named:
            self._left_out["Cells at the end of {} are absent, and taken as empty."].append(number)
        cells += [""] * (len(headers) - len(cells))
        return True


def _shape(cells: list[str]) -> str:
    return "\t".join(map(str.strip, cells)).casefold().strip("\ufeff").rstrip()


def _is_remark(text: str, width: int) -> bool:
    if width == 1:  # here a word is more likely a faulty value
        return text.startswith("```") or text == "\x1a"
    return bool(_REMARK.fullmatch(text))
