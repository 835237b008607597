"""One date and time, as people and programs write them."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache

ORDERS = ("mdy", "dmy", "ymd")
_MONTHS = [
    "january janvier januar", "february février februar", "march mars märz mrz", "april avril",
    "may mai", "june juin juni", "july juillet juli", "august août", "september septembre",
    "october octobre oktober", "november novembre", "december décembre dezember",
]  # fmt: skip
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_NUMERIC = re.compile(r"(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})\.?", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)", re.ASCII)
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?", re.ASCII)  # 1954 to 2119
_CLOCK = (
    r"(?P<h>\d{1,2})(?:[:h](?P<m>\d\d)(?::(?P<s>\d\d)(?:[.,](?P<part>\d{1,9}))?)?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>[a-z]{1,5})? ?"
    r"(?:(?P<sign>[-+])(?P<oh>\d\d?)(?::?(?P<om>[0-5]\d))?)?"
)
_WITH_CLOCK = re.compile(rf"(?:(?P<day>.+?)(?:,? (?:at )?|(?<=\d)[t_]))?{_CLOCK}", re.ASCII)
_MIDNIGHT = re.compile(r"[T ](0?0:00(:00(\.0+)?)?|12:00(:00)? ?[Aa]\.?[Mm]\.?)$")
_NO_DAY = re.compile(r"^(1899-12-3[01]|1900-01-01|(12/30|30/12)/1899)[T ]")
_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001


def split(text: str) -> tuple[str, time | None, str]:
    """The text of the date, the time of day, and a zone's abbreviation such as PST."""
    text = " ".join(text.lower().split())
    found = _WITH_CLOCK.fullmatch(text) if len(text) < 80 else None
    if not found:
        return text, None, ""
    hour, zone, offset = int(found["h"]), (found["zone"] or "").upper(), None
    if found["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(text)
        hour = hour % 12 + 12 * (found["half"] == "p")
    if found["sign"] or zone in ("Z", "UTC", "GMT"):
        ahead = timedelta(hours=int(found["oh"] or 0), minutes=int(found["om"] or 0))
        zone, offset = "", timezone(-ahead if found["sign"] == "-" else ahead) if ahead else UTC
    micro = int((found["part"] or "").ljust(6, "0")[:6])
    clock = time(hour, int(found["m"] or 0), int(found["s"] or 0), micro, offset)
    return found["day"] or "", clock, zone


def join(day: str, clock: str) -> str:
    """A date, and a time of day from a column of its own."""
    if re.fullmatch(r"\d{3,4}", clock):  # 0830
        clock = f"{clock[:-2]}:{clock[-2:]}"
    elif re.fullmatch(r"\d{6}", clock):
        clock = f"{clock[:2]}:{clock[2:4]}:{clock[4:]}"
    elif re.fullmatch(r"0([.,]\d+)?", clock):  # a spreadsheet's fraction of a day
        seconds = min(round(float(clock.replace(",", ".")) * 86400), 86399)
        clock = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    day, clock = without_midnight(day), _NO_DAY.sub("", clock)
    return day if not clock or ":" in day else f"{day} {clock}"


def without_midnight(day: str) -> str:
    """A database writes a date with one."""
    return _MIDNIGHT.sub("", day)


@lru_cache(maxsize=4096)
def days(text: str) -> dict[str, datetime]:
    """What a date means in each order of day, month and year in which it is a date at all."""
    text = _WEEKDAY.sub("", text)
    if _SERIAL.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86400)
        return dict.fromkeys(ORDERS, _EPOCH + timedelta(seconds=seconds))
    if found := _NUMERIC.fullmatch(text):
        a, _, b, c = found.groups()
        if len(a) == 4:
            return _in_any_order(a, b, c)
        readings = {"mdy": _day(c, a, b), "dmy": _day(c, b, a), "ymd": _day(a, b, c)}
        return {order: day for order, day in readings.items() if day}
    if found := _COMPACT.fullmatch(text):
        return _in_any_order(*found.groups())
    words = re.findall(r"[^\W\d_]+|[0-9]+", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b", "", text))
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    if len(words) != 3 or len(numbers) != 2:
        return {}
    month = _month(next(word for word in words if word not in numbers))
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _in_any_order(year, month, day)


def _month(word: str) -> str:
    found = [
        number
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return str(found[0]) if len(found) == 1 else "0"


def _in_any_order(year: str, month: str, day: str) -> dict[str, datetime]:
    found = _day(year, month, day)
    return dict.fromkeys(ORDERS, found) if found else {}


def _day(year: str, month: str, day: str) -> datetime | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    number = int(year) + (0 if len(year) == 4 else 1900 if int(year) >= 69 else 2000)
    try:
        found = datetime.combine(date(number, int(month), int(day)), time())
    except ValueError:
        return None
    return found if 1900 < number < 2200 else None
