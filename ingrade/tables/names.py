"""The columns that the reader knows, and the headers that they go by."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from ingrade.standards.units import BASE_UNITS, PROPERTIES
from ingrade.tables.spelling import dimension_of, parse_unit

TEXT, FLAG, TIME = "text", "flag", "time"

# Headers under which "yes" means that the piece broke, that it didn't, and neither.
BROKE = "broke broken break breaks brk fail failed fails ruptured"
SURVIVED = "survived survive survivor pass passed ok unbroken intact notbroken censored"
NEUTRAL = "passfail pf result proofresult proofloadresult prooftest outcome"

_OTHER_NAMES = {
    "piece": "specimen spec board pc",
    "sample": "subgroup",
    "species": "speciesgroup spp",
    "grade": "lumbergrade",
    "size": "nominalsize nominal dimension",
    "mill": "sawmill",
    "lot": "lots batch",
    "failure_code": "failcode fcode",
    "purpose": "testpurpose sampletype",
    "mode": "testmode",
    "shift": "",
    "tester": "testedby technician",
    "note": "notes comment comments remark remarks",
    "region": "",
    "line": "linecode",
    "sample_note": "",
    "sample_uuid": "",  # an export's: it says which rows are one sample, whatever their labels
    "broke": f"{BROKE} {SURVIVED} {NEUTRAL}",
    "tested_at": "date datetime dateandtime timestamp tested testedon testdate datetested "
    "testdatetime sampledate",
    "started_at": "start started startdate startdatetime from begin",
    "ended_at": "end ended enddate enddatetime to finish finished",
    "mor": "modulusofrupture bendingstrength",
    "moe": "e modulusofelasticity emodulus emod evalue evalues edgewisee edgee stiffness",
    "uts": "ultimatetensilestress ultimatetensilestrength tensilestrength tensionstrength",
    "ucs": "ultimatecompressivestress ultimatecompressivestrength compressivestrength "
    "compressionstrength",
    "thickness": "thick thk",
    "width": "",
    "span": "testspan",
    "deflection": "defl",
    "load": "maxload maximumload peakload breakingload breakload failureload ultimateload force "
    "maxforce peakforce",
    "moisture": "mc moisturecontent moist",
    "temperature": "temp",
}
# The time of day, where it has a column of its own.
CLOCKS = {
    "tested_at": ("time", "testtime", "timetested", "timeofday", "sampletime"),
    "started_at": ("starttime",),
    "ended_at": ("endtime",),
}
_KINDS = {"broke": FLAG, **dict.fromkeys(CLOCKS, TIME), **PROPERTIES}
_NUMBERED = {"piece", "sample", "lot", "mill", "line"}  # "Lot no." is the lot
_BRACKETS = re.compile(r"(.*?)[(\[](.*)[)\]]\W*", re.DOTALL)
_MILLIONS = re.compile(r"[\s(\[x×*]+10(\^6|⁶)[)\]]?$")
_BREAKS = re.compile(r" in (?=\S)|[\s,_/.:-]+|(?=[%°×])")


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """A header without its case, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


@dataclass(frozen=True)
class Header:
    """A header taken apart: `MOR (MPa)` has a unit, and `MOR (adjusted)` a remark."""

    stem: str
    unit: str | None = None
    remark: str = ""


@lru_cache(maxsize=4096)
def split_header(text: str, kind: str) -> Header:
    if len(text) > 100:
        return Header("")
    if kind == "stress" and "psi" not in text.lower():
        text = _MILLIONS.sub(" (Mpsi)", text)
    if found := _BRACKETS.fullmatch(text):
        inner, remark = split_header(found[1].strip(), kind), found[2].strip()
        if kind in BASE_UNITS and (unit := parse_unit(remark)):
            scaled = re.fullmatch(r"(.+?)\s*([x×*]\s*10.*)", found[1])  # E x10^6 (psi)
            if scaled and (whole := parse_unit(scaled[2] + remark)):
                return Header(key(scaled[1]), whole)
            return Header(inner.stem, unit, inner.remark)
        return Header(inner.stem, inner.unit, remark)
    if kind in BASE_UNITS:
        for gap in _BREAKS.finditer(text):
            stem, unit = key(text[: gap.start()]), parse_unit(text[gap.end() :])
            if stem and unit and dimension_of(unit) == kind:
                return Header(stem, unit)
    return Header(key(text))


class Vocabulary:
    """The known columns, with those that the caller adds."""

    def __init__(self, quantities: Mapping[str, str]) -> None:
        self.kinds = {name: _KINDS.get(name, TEXT) for name in _OTHER_NAMES} | dict(quantities)
        self._names = {name: self._spellings(name) for name in self.kinds}

    @staticmethod
    def _spellings(name: str) -> set[str]:
        names = {key(name), *_OTHER_NAMES.get(name, "").split()}
        if name in _NUMBERED:
            names |= {n + end for n in names for end in ("no", "nr", "num", "number", "id", "name")}
        return names

    def is_name(self, name: str, stem: str) -> bool:
        return stem in self._names[name]

    def rank(self, name: str, text: str) -> int:
        """How well a header names the column: 0 not at all, 4 by its own name."""
        header = split_header(text, self.kinds[name])
        if not self.is_name(name, header.stem):
            return 0
        return (1 if header.remark else 3) + (header.stem == key(name))

    def identify(self, text: str) -> str | None:
        return next((name for name in self.kinds if self.rank(name, text)), None)
