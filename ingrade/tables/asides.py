"""The rows among the values that are none: summaries, repeated headings and footers."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ingrade.tables.cells import clean
from ingrade.tables.delimited import Row
from ingrade.tables.errors import name_rows
from ingrade.tables.layout import Layout
from ingrade.tables.names import Vocabulary

_TAIL = r"\.?( (of )?(?P<of>\w+))?( ?\(.{0,20}\))?[ :=%]*"
_STATISTIC = re.compile(
    r"(.{1,30} )?(mean|average|avg|median|(sub ?)?totals?|st(an)?d?(ard)?\.? ?dev(iation)?(\.[sp])?"
    r"|minimum|maximum|variance|coeff?(icient)?\.? of var(iation)?|5(th|%) ?(percentile|%?ile)"
    r"|summary|statistics|x-?bar|moyenne|mittelwert|promedio|summe|[ée]cart[- ]type)" + _TAIL,
    re.IGNORECASE,
)
# These may also be a grade, a mill, a person or a "no".
_SHORT = re.compile(rf"(s\.?d|std|min|max|n|count|sum|range|c\.?o?\.?v){_TAIL}", re.IGNORECASE)
_OPENING = re.compile(r"(mean|average|avg|median|total)\b", re.IGNORECASE)
_UUID = re.compile(r"[0-9a-f-]{36}")
_REMARK = re.compile(r"```.*|# ?[^\W\d].*|[^\W\d][^;\t|]*[ :][^;\t|]*|[-=_*]{4,}|END|\x1a")

SUMMARY, HEADING, FOOTER, DOUBTFUL = "summaries", "repeated headings", "a footer", "doubtful"


class Sifter:
    def __init__(self, layout: Layout, vocabulary: Vocabulary) -> None:
        self._layout = layout
        self._vocabulary = vocabulary
        self._names = dict(enumerate(map(vocabulary.identify, layout.headers)))
        self._first = dict(enumerate(map(clean, layout.first_rows[0][1])))
        headings = [*layout.above, layout.headers, layout.units]
        self._headings = set(map(_shape, headings))
        self._heading_cells = {cell.strip().casefold() for row in headings for cell in row}
        self._label = next(
            (i for name in ("piece", "sample") for i in self._names if self._names[i] == name), 0
        )
        self._exported = next((i for i, n in self._names.items() if n == "sample_uuid"), None)
        self._ordinary: set[str] = set()  # labels that rows of values are known to have
        self._unlabelled: list[int] = []
        self._left_out: dict[str, list[int]] = defaultdict(list)

    def notes(self) -> list[str]:
        found = self._left_out.items()
        notes = [f"Left out as {kind}: {name_rows(sorted(rows))}." for kind, rows in found]
        if 0 < len(self._unlabelled) <= 3 < len(self._layout.first_rows) - len(self._unlabelled):
            notes.append(
                f"Read as values, despite an odd first cell: {name_rows(self._unlabelled)}. "
                "A summary needs a label, such as Mean."
            )
        return notes

    def values(self) -> Iterator[Row]:
        held: list[tuple[str, Row]] = []  # the rows that follow will tell what these are
        last_summary = -1
        for row in self._layout.rows():
            number, cells = row
            if not held and self._is_plain(cells):
                yield row
                continue
            filled = {place: text for place, text in enumerate(map(clean, cells)) if text}
            if not filled:
                continue
            kind = self._kind(cells, filled)
            if kind == SUMMARY or (kind == DOUBTFUL and number == last_summary + 1):
                self._leave_out([*held, (SUMMARY, row)])
                held, last_summary = [], number
            elif kind == HEADING:
                self._leave_out([(kind, row)])
            elif kind and len(held) < 50:
                held.append((kind, row))
            else:
                for _, kept in [*held, ("", row)]:
                    self._remember(kept[1])
                    yield kept
                if self._lacks_label(filled) and len(self._unlabelled) < 9:
                    self._unlabelled.append(number)
                held = []
        doubtful = [row for kind, row in held if kind == DOUBTFUL]
        if len({next(filter(None, cells)) for _, cells in doubtful}) == 1:
            yield from doubtful  # Max alone is a person; beside Min he is not
            held = [(kind, row) for kind, row in held if kind != DOUBTFUL]
        self._leave_out(held)

    def _lacks_label(self, filled: dict[int, str]) -> bool:
        first, own = self._first[0], filled.get(0, "")
        numbered = first.isdigit() and self._names[0] in ("piece", "sample")
        return bool(first) and (not own or (numbered and not any(map(str.isdigit, own))))

    def _leave_out(self, rows: list[tuple[str, Row]]) -> None:
        for kind, (number, _) in rows:
            self._left_out[SUMMARY if kind == DOUBTFUL else kind].append(number)

    def _is_plain(self, cells: list[str]) -> bool:
        """A quick test that nearly every row of values passes."""
        width = len(cells)
        if self._exported is not None and _UUID.fullmatch("".join(cells[self._exported :][:1])):
            return True  # a sample may be called Total
        if width <= self._label or (width > 1 and cells.count("") >= width - 1):
            return False
        lead, label = cells[0] or (cells[1] if width > 1 else ""), cells[self._label]
        if not cells[0] and self._first[0]:
            return False
        if lead.isdigit() and label.isdigit():
            return width > 1 or len(self._layout.headers) == 1
        return (
            (lead[-1:].isdigit() or lead in self._ordinary)
            and (label[-1:].isdigit() or label in self._ordinary or not label)
            and not (_OPENING.match(lead) or _OPENING.match(label))
            and lead.casefold() not in self._heading_cells
            and (width > 1 or len(self._layout.headers) == 1)
        )

    def _remember(self, cells: list[str]) -> None:
        if len(self._ordinary) > 10_000:
            self._ordinary.clear()
        for text in [next(filter(None, cells)), *cells[self._label : self._label + 1]]:
            if text.strip() and not _STATISTIC.fullmatch(text.strip()):
                self._ordinary.add(text)

    def _kind(self, cells: list[str], filled: dict[int, str]) -> str:
        if _shape(cells) in self._headings:
            return HEADING
        lead = min(filled)
        # A label may stand anywhere in a row that lacks its first cell.
        anywhere = lead > 0 and bool(self._first[0])
        kind = ""
        for place, text in filled.items():
            name, first = self._names.get(place), self._first.get(place, "")
            holds_no_words = not first or any(map(str.isdigit, first))
            if name == "note" or not (
                place in (lead, self._label) or (anywhere and holds_no_words)
            ):
                continue
            # Among numbers or dates, it is enough that a label begins like a summary's.
            if self._says(_STATISTIC, text) or (first[:1].isdigit() and _OPENING.match(text)):
                return SUMMARY
            is_value = (name, text.lower().rstrip(".")) in (("grade", "std"), ("broke", "n"))
            if self._says(_SHORT, text) and not is_value and cells[place] not in self._ordinary:
                if holds_no_words and name not in ("grade", "mill"):
                    return SUMMARY
                kind = DOUBTFUL
        return kind or (FOOTER if len(filled) == 1 and self._is_remark(filled[lead]) else "")

    def _says(self, statistic: re.Pattern[str], text: str) -> bool:
        """`Mean E` names a statistic, but `Total Lumber` is a mill."""
        found = statistic.fullmatch(text) if len(text) < 80 else None
        if not found or not found["of"]:
            return bool(found)
        subject = found["of"].lower().removesuffix("s")
        return subject in ("value", "all") or any(
            map(self._vocabulary.identify, (subject, found["of"]))
        )

    def _is_remark(self, text: str) -> bool:
        if len(self._layout.headers) == 1:  # here a word is more likely a faulty value
            return text.startswith("```") or text == "\x1a"
        return len(text) < 500 and bool(_REMARK.fullmatch(text))


def _shape(cells: list[str]) -> str:
    return "\t".join(" ".join(clean(cell).split()) for cell in cells).casefold().rstrip()
