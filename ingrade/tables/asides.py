"""The rows among the values that are none: summaries, repeated headings and footers."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import chain, pairwise

from ingrade.tables.cells import clean
from ingrade.tables.delimited import Row
from ingrade.tables.errors import name_rows, quote, refusal
from ingrade.tables.headings import details_in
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
_SHORT = re.compile(
    rf"(s\.?d|std|min|max|n|count|sum|range|target|cusum|[lu][cs]l|c\.?o?\.?v){_TAIL}",
    re.IGNORECASE,
)
_COMPARISON = re.compile(r"[^(]*\b(below|under|above|over(?!.all)|than|near) ", re.IGNORECASE)
_ORDINARY = (("grade", "std"), ("broke", "n"), ("shift", "n"))
_OPENING = re.compile(r"(mean|average|avg|median|total)\b", re.IGNORECASE)
_UUID = re.compile(r"[0-9a-f-]{36}")
_REMARK = re.compile(r"```.*|# ?[^\W\d].*|[^\W\d][^;\t|]*[ :][^;\t|]*|[-=_*]{4,}|END|\x1a")

SUMMARY, HEADING, FOOTER, DOUBTFUL = "summaries", "repeated headings", "a footer", "doubtful"
_END: Row = (0, [])


class Sifter:
    def __init__(self, layout: Layout, vocabulary: Vocabulary, fixed: Collection[str]) -> None:
        """The details in `fixed` must not come again with another value."""
        self._layout = layout
        self._fixed = fixed
        self._vocabulary = vocabulary
        self._names = dict(enumerate(map(vocabulary.identify, layout.headers)))
        self._places = {name: place for place, name in self._names.items() if name}
        first = layout.first_rows[0][1] if layout.first_rows else []
        self._first = dict(enumerate(map(clean, first)))
        headings = [*layout.above, layout.headers, layout.units]
        self._headings = set(map(_shape, headings))
        self._heading_cells = {cell.strip().casefold() for row in headings for cell in row}
        self._label = next(
            (i for name in ("piece", "sample") for i in self._names if self._names[i] == name), 0
        )
        self._exported = self._places.get("sample_uuid")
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
        for row, (_, following) in pairwise(chain(self._layout.rows(), [_END])):
            number, cells = row
            if not held and self._is_plain(cells):
                yield row
                continue
            filled = {place: text for place, text in enumerate(map(clean, cells)) if text}
            if not filled:
                continue
            self._check_details(row)
            kind = self._kind(cells, filled, following)
            if kind == SUMMARY or (kind == DOUBTFUL and number == last_summary + 1):
                self._leave_out([*held, (SUMMARY, row)])
                held, last_summary = [], number
            elif kind == HEADING:
                titles = [(kind, title) for was, title in held if was == FOOTER]  # Page 2 of 3
                self._leave_out([*titles, (kind, row)])
                held = [each for each in held if each[0] != FOOTER]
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

    def _check_details(self, row: Row) -> None:
        for name, value in details_in(row[1]) if self._fixed else ():
            if name in self._fixed and value != (first := self._layout.details[name]):
                raise refusal(
                    f"{quote(name)} changes here, from {quote(first)} to {quote(value)}. "
                    "Give it a column, or split the file.",
                    row=row[0],
                )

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

    def _kind(self, cells: list[str], filled: dict[int, str], following: list[str]) -> str:
        if _shape(cells) in self._headings:
            return HEADING
        lead = min(filled)
        # A label may stand anywhere in a row that lacks its first cell.
        anywhere = lead > 0 and bool(self._first[0])
        is_piece, kind = self._is_a_piece(filled), ""
        for place, text in filled.items():
            name, first = self._names.get(place), self._first.get(place, "")
            holds_no_words = not first or any(map(str.isdigit, first))
            # Among numbers or dates, it is enough that a label begins like a summary's.
            is_numbered = name == "piece" and first[-1:].isdigit() and not text[-1].isdigit()
            opens = (first[:1].isdigit() or is_numbered) and _OPENING.match(text)
            is_mean = opens and text.lower() in ("mean", "average", "avg")  # it may have passed too
            may_be_label = anywhere and holds_no_words and (is_mean or not is_piece)
            if name == "note" or not (
                place in (lead, self._label)
                or (may_be_label and not self._is_beside(place, filled))
            ):
                continue
            if opens or self._says(_STATISTIC, text):
                return SUMMARY
            is_value = (name, text.lower().rstrip(".")) in _ORDINARY or (
                text in ("N", "n") and place not in (lead, self._label) and not first
            )
            if self._says(_SHORT, text) and not is_value and cells[place] not in self._ordinary:
                if holds_no_words and name not in ("grade", "mill"):
                    return SUMMARY
                # Max, or the night's N, has a date or several rows; a statistic has one row.
                is_dated = self._places.get("tested_at") in filled
                is_name = is_dated and (name == "tester" or text == "N")
                is_repeated = following[place : place + 1] == [cells[place]]
                if not (is_name or (is_repeated and name not in ("piece", "grade"))):
                    kind = DOUBTFUL
        return kind or (FOOTER if len(filled) == 1 and self._is_remark(filled[lead]) else "")

    def _is_a_piece(self, filled: dict[int, str]) -> bool:
        """It has a number of its own, or says whether it broke."""
        piece, broke = (filled.get(self._places.get(name, -1), "") for name in ("piece", "broke"))
        return piece[-1:].isdigit() or broke.lower() in ("yes", "no", "pass", "fail", "ok")

    def _is_beside(self, place: int, filled: dict[int, str]) -> bool:
        """A label to the right of the values, with its own figure after it, isn't the row's."""
        return place + 1 in filled and not any(
            name for i, name in self._names.items() if i >= place
        )

    def _says(self, statistic: re.Pattern[str], text: str) -> bool:
        """`Mean E` names a statistic, but `Total Lumber` is a mill."""
        found = statistic.fullmatch(text) if len(text) < 80 else None
        if found and _COMPARISON.match(text):  # a remark on a piece: below minimum
            return False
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
