"""Which of a row's headers holds each of our columns."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product

from ingrade.tables.errors import Findings, Question, listing, quote
from ingrade.tables.names import CLOCKS, TEXT, TIME, key, split_header
from ingrade.tables.request import UNREAD, Request

# A piece has one of each, so several in a row mean several pieces. It may have several widths.
RESULTS = ("moe", "mor", "uts", "ucs")
_NUMBERED = re.compile(r"(\D+)(\d{1,3})|(?:piece|pc|specimen|board)(\d{1,3})(\D+)")

_STEM = re.compile(r"(\D+?)[ _.#-]*\d{1,3}( ?[(\[].*)?")


@dataclass(frozen=True)
class Source:
    """Where a column is: one place, or one for each piece where a row is a whole sample."""

    places: Sequence[int]
    pieces: Sequence[int] = ()
    clock: int | None = None  # the time of day, in a column of its own


def choices_in(headers: Sequence[str]) -> list[str]:
    """What a `--column` may name: each header, and `Pos` for `Pos1`, `Pos2` and so on."""
    stems = Counter(found[1] for text in headers if (found := _STEM.fullmatch(text)))
    return list(dict.fromkeys([*filter(None, headers), *(s for s in stems if stems[s] > 1)]))


class Mapper:
    """A detail, which is a `name: value` line above the header, is read only if the user names it.

    Its date may be the day of printing.
    """

    def __init__(
        self,
        headers: Sequence[str],
        request: Request,
        findings: Findings,
        details: Iterable[str] = (),
    ) -> None:
        self.headers = [*headers, *details]
        self._columns, self._details = range(len(headers)), range(len(headers), len(self.headers))
        self.request = request
        self.findings = findings
        self._taken = {
            place for named in request.named.values() for place in self.called(named.header)
        }

    def called(self, text: str, kind: str = TEXT) -> list[int]:
        """The places of a header that the user gave, by the closest likeness that any has."""
        likenesses: list[Callable[[str], bool]] = [
            lambda header: header == text,
            lambda header: header.casefold() == text.casefold(),
            lambda header: key(header) == key(text) != "",
            lambda header: split_header(header, kind).stem == key(text) != "",
        ]
        for among, alike in product((self._columns, self._details), likenesses) if text else ():
            if places := [i for i in among if alike(self.headers[i])]:
                return places
        return []

    def sources(self) -> dict[str, Source]:
        found = {name: source for name in self.request.wanted if (source := self.find(name))}
        wide = {name: source for name, source in found.items() if source.pieces}
        if wide and not self._one_row_a_sample(wide, found):
            for name, source in wide.items():
                self._unusable(name, source)
                del found[name]
        return found

    def find(self, name: str) -> Source | None:
        named = self.request.named.get(name)
        if named and named.header == UNREAD:
            return None
        if named and named.header:
            return self._find_named(name, named.header)
        vocabulary = self.request.vocabulary
        ranks = {i: vocabulary.rank(name, header) for i, header in self._free()}
        best = max(ranks.values(), default=0)
        wide = self._numbered(name, lambda stem: vocabulary.is_name(name, stem))
        if wide and best < 3:
            return wide
        places = [i for i, rank in ranks.items() if rank == best > 0]
        if wide and name in RESULTS:
            places += wide.places
        clocks = self._clocks(name)
        if not places:
            return self._only(name, clocks) if clocks else None
        return self._with_clock(name, self._only(name, places), clocks)

    def detail_for(self, name: str) -> str | None:
        details = (self.headers[i] for i in self._details)
        return next((text for text in details if self.request.vocabulary.rank(name, text)), None)

    def _free(self, among: range | None = None) -> list[tuple[int, str]]:
        places = self._columns if among is None else among
        return [(i, self.headers[i]) for i in places if self.headers[i] and i not in self._taken]

    def _with_clock(self, name: str, day: Source, clocks: Sequence[int]) -> Source:
        if len(clocks) > 1:
            names = listing([quote(self.headers[place]) for place in clocks])
            self.findings.notes.append(
                f"Several columns could be the time of day, so none was read: {names}. "
                f"Join one to the date (--column {name}=DATE+TIME)."
            )
        return Source(day.places, clock=clocks[0]) if len(clocks) == 1 else day

    def _clocks(self, name: str, among: range | None = None) -> list[int]:
        parts = ((i, split_header(text, TIME)) for i, text in self._free(among))
        return [
            i
            for i, header in parts
            if header.stem in CLOCKS.get(name, ())
            and key(header.remark) not in ("s", "sec", "seconds", "min", "ms")  # time to failure
        ]

    def _find_named(self, name: str, text: str) -> Source | None:
        kind = self.request.kinds[name]
        if places := self.called(text, kind):
            clocks = self._clocks(name)
            if places[0] in self._details:
                clocks = clocks or self._clocks(name, self._details)
            return self._with_clock(name, self._only(name, places), clocks)
        day, _, clock = (self.called(part.strip()) for part in text.partition("+"))
        if kind == TIME and day and clock:
            return Source(day[:1], clock=clock[0])
        if wide := self._numbered(name, lambda stem: stem == key(text)):
            return wide
        cause = f"There is no column {quote(text)} for {name}. {self.offer()}"
        self.findings.add(None, "", cause, self.which(name))
        return None

    def _numbered(self, name: str, is_name: Callable[[str], bool]) -> Source | None:
        kind = self.request.kinds[name]
        if kind in (TEXT, TIME):
            return None
        found = []
        for place, text in self._free():
            parts = _NUMBERED.fullmatch(split_header(text, kind).stem) or _NUMBERED.fullmatch(
                key(text)
            )
            if parts and is_name(parts[1] or parts[4]):
                found.append((int(parts[2] or parts[3]), place))
        if len(found) < 2:
            return None
        pieces, places = zip(*sorted(found), strict=True)
        return (
            Source(places, pieces) if len(set(pieces)) == len(pieces) else self._only(name, places)
        )

    def _only(self, name: str, places: Sequence[int]) -> Source:
        if len(places) > 1:
            names = [self.headers[place] for place in places]
            fix = (
                f"Choose one (--column {name}=HEADER)"
                if len(set(names)) == len(names)
                else "Rename all but one"
            )
            cause = f"Several columns could be {name}: {listing(list(map(quote, names)))}. {fix}."
            can_choose = len(set(names)) == len(names) and name in self.request.kinds
            self.findings.add(None, "", cause, self.which(name, places) if can_choose else None)
        return Source(places[:1])

    def _one_row_a_sample(self, wide: dict[str, Source], found: dict[str, Source]) -> bool:
        if any(name in RESULTS and name not in wide for name in found):
            return False  # that result would be counted once for each piece
        if any(name in self.request.named for name in wide):
            return True
        if any(self.request.vocabulary.rank("piece", self.headers[i]) for i in self._columns):
            return False
        return any(name in RESULTS or name in self.request.required for name in wide)

    def _unusable(self, name: str, source: Source) -> None:
        names = listing([quote(self.headers[place]) for place in source.places])
        text = (
            f"A row is one piece here, but {name} has several columns: {names}. "
            f"Choose one (--column {name}=HEADER)."
        )
        if name in self.request.required or name in (*RESULTS, "broke"):
            self.findings.add(None, "", text, self.which(name, source.places))
        else:
            self.findings.notes.append(f"{text} None was read.")

    def filter_place(self, text: str) -> int | None:
        """A filter may use the file's name for a column, or ours."""
        if places := self.called(text):
            return self._only(text, places).places[0]
        name = self.request.vocabulary.identify(text)
        if name and (source := self.find(name)) and not source.pieces:
            return source.places[0]
        self.findings.add(None, "", f"There is no column {quote(text)} to filter. {self.offer()}")
        return None

    def which(self, name: str, places: Sequence[int] = ()) -> Question:
        headers = [self.headers[place] for place in places] or choices_in(self.headers)
        return Question.among(f"header-{name}", headers)

    def offer(self) -> str:
        headers = [quote(self.headers[i]) for i in self._columns if self.headers[i]]
        return f"The headers are {listing(headers, 30)}."
