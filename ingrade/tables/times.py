"""A column of times: its order of day and month, and its place on the world's clock."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo

import numpy as np
from numpy.typing import NDArray

from ingrade.standards import InputError
from ingrade.tables import dates
from ingrade.tables.cells import MISSING, Column
from ingrade.tables.errors import Question, quote
from ingrade.tables.options import ReadOptions

NO_TIME = np.iinfo(np.int64).min
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)
_ISO = re.compile(r"(19[1-9]|20\d)\d-\d\d-\d\d([T ]\d\d:\d\d[\d:.]*(Z|[-+]\d\d:\d\d)?)?")
_TAKEN = re.compile(r"\d{4}-\d\d-\d\d")  # as a workbook's own dates are given to us
_WORDS = {"mdy": "month first", "dmy": "day first", "ymd": "year first"}
_WHICH = Question(
    "repeated_time",
    (("first", "The first, before the clocks went back"), ("second", "The second, after they did")),
)
_IN_HEADER = {"dmy": r"dd\W?mm\W?yy", "mdy": r"mm\W?dd\W?yy", "ymd": r"yy\W?mm\W?dd"}


def settle_order(columns: list[Column], given: str | None) -> str | None:
    """The order that the file's dates prove, or None if the user has to say."""
    if given or not columns:
        return given
    for order, form in _IN_HEADER.items():
        if re.search(form, columns[0].header, re.IGNORECASE):
            return order
    unclear = {text: column for column in columns for text in _order_matters(column)}
    if not unclear:
        return "ymd"
    example, column = next(iter(unclear.items()))
    # 13/01/26 could be in 2013, but a short year is seldom first, except with hyphens.
    spans = {order: _span(dates.days(t).get(order) for t in unclear) for order in dates.ORDERS}
    may_lead = "-" in example or spans["ymd"] < min(spans["mdy"], spans["dmy"])
    may_lead |= not spans["ymd"] and _is_latest(dates.days(example), "ymd")
    orders = dates.ORDERS if may_lead else dates.ORDERS[:2]
    counts = {order: sum(order in dates.days(text) for text in unclear) for order in orders}
    best = [order for order in orders if counts[order] == max(counts.values())]
    differing = (t for t in unclear if len({dates.days(t).get(order) for order in best}) > 1)
    example = next(differing, "")
    if not example:
        proven = sum(best[0] in dates.days(t) and len(dates.days(t)) == 1 for t in unclear)
        if proven < len(unclear):
            column.note(f"dates were read {_WORDS[best[0]]}, as some can be read no other way.")
        return best[0]
    if "dmy" in best and "ymd" not in best and all("." in text for text in unclear):
        column.note(f"dates with points, such as {example}, were read day first.")
        return "dmy"
    days = {o: f"{day.day} {day:%B %Y}" for o, day in dates.days(example).items() if o in best}
    meanings = ", or ".join(f"{order} for {day}" for order, day in days.items())
    choices = tuple((order, f"{_WORDS[order].capitalize()}: {day}") for order, day in days.items())
    column.ask(
        f"Dates such as {quote(example)} can be read in more than one way. "
        f"Give the date order (--date-order {meanings}).",
        Question("date_order", choices),
    )
    return None


def _span(days: Iterable[datetime | None]) -> timedelta:
    """From the first to the last. Of two readings of a file's dates, the shorter is likelier."""
    read = list(days)
    found = [day for day in read if day]
    return max(found) - min(found) if len(found) == len(read) else timedelta.max


def _is_latest(readings: dict[str, datetime], order: str) -> bool:
    """One day's file has no span to go by, but is more likely new than decades old."""
    tomorrow = datetime.now(UTC).date() + timedelta(days=1)
    past = [day for day in readings.values() if day.date() <= tomorrow]
    return readings[order] == max(past, default=None)


def _check_swaps(column: Column, order: str) -> None:
    """A spreadsheet set to the other order takes 03/04 the wrong way, and leaves 13/04 as text."""
    typed = [dates.days(text) for text in _order_matters(column)]
    left = [days[order] for days in typed if order in days]
    if not left or len(left) < len(typed) or any(day.day <= 12 for day in left):
        return
    is_taken = np.array([bool(_TAKEN.match(text)) for text in column.cells.distinct()])
    taken = [dates.days(text.strip()[:10]).get(order) for text in column.cells.texts[is_taken]]
    days = [day for day in taken if day and day.day <= 12]
    if not days or len(days) < len(taken):
        return
    swapped = [day.replace(month=day.day, day=day.month) for day in days]
    if _span([*left, *swapped]) < _span([*left, *days]):
        column.reject(
            is_taken,
            lambda text: (
                f"{quote(text[:10])} seems to have had its day and month swapped by a spreadsheet, "
                "which left the dates after the 12th as text. Write all of them like 2026-01-05."
            ),
        )


def _order_matters(column: Column) -> Iterable[str]:
    for text in column.cells.distinct():
        if not _ISO.fullmatch(text):
            with suppress(ValueError):
                day = dates.split(text)[0]
                if len({dates.days(day).get(order) for order in dates.ORDERS}) > 1:
                    yield day


def read_times(column: Column, order: str, options: ReadOptions) -> NDArray[np.int64]:
    """Microseconds since 1970, for each of the column's texts."""
    zone = UTC if re.search(r"\b(UTC|GMT)\b(?! ?[-+] ?\d)", column.header, re.I) else options.zone()

    def read(text: str) -> datetime:
        moment, abbreviation = _parse(text, order)
        return moment if moment.tzinfo else _place(moment, abbreviation, zone, options, text)

    def cause(text: str) -> str:
        try:
            read(text)
        except InputError as error:
            return str(error)
        raise AssertionError(text)

    times = np.full(len(column.cells.texts), NO_TIME)
    bad, repeated = np.zeros((2, len(times)), bool)
    for index, text in enumerate(column.cells.distinct()):
        try:
            if text.lower() not in MISSING:
                times[index] = (read(text) - EPOCH) // MICROSECOND
        except InputError as error:
            (repeated if error.field == _WHICH.option else bad)[index] = True
    column.reject(bad, cause)
    if order != "ymd":
        _check_swaps(column, order)
    column.reject(repeated, cause, _WHICH)
    return times


def _parse(text: str, order: str) -> tuple[datetime, str]:
    cause = "isn't a date and time. Write it like 2026-01-05 08:00."
    with suppress(ValueError):
        if _ISO.fullmatch(text):
            return datetime.fromisoformat(text), ""
        written, clock, abbreviation = dates.split(text)
        days = dates.days(written)
        if order in days:
            return datetime.combine(days[order], clock) if clock else days[order], abbreviation
        if days:
            cause = f"isn't a date when read {_WORDS[order]}. Check the date order (--date-order)."
        elif clock and not written:
            cause = "is a time of day with no date."
    raise InputError(f"{quote(text)} {cause}")


def _place(
    local: datetime, abbreviation: str, zone: tzinfo, options: ReadOptions, text: str
) -> datetime:
    first = local.replace(tzinfo=zone)
    if zone is UTC and not abbreviation:
        return first
    second = first.replace(fold=1)
    if first.utcoffset() != second.utcoffset() and first.timestamp() > second.timestamp():
        raise InputError(
            f"{quote(text)} never occurred in {zone}: the clocks went forward over it. "
            "Correct it, or write it with its offset from UTC."
        )
    if abbreviation:
        for moment in (first, second):
            if moment.tzname() == abbreviation:
                return moment
        raise InputError(
            f"{quote(text)} is in {abbreviation}, which {zone} wasn't keeping then. "
            "Give the time zone (--time-zone), or write the offset from UTC."
        )
    if first.utcoffset() != second.utcoffset() and not options.repeated_time:
        raise InputError(
            f"{quote(text)} occurred twice in {zone}, as the clocks went back. Add its offset "
            f"({first:%z} or {second:%z}), or say which repeated time is meant "
            "(--repeated-time first or second).",
            field=_WHICH.option,
        )
    return second if options.repeated_time == "second" else first
