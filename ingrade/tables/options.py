"""What a user can say about a file, to select from it or to settle what is ambiguous."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, tzinfo
from zoneinfo import ZoneInfo

from ingrade.standards import InputError
from ingrade.tables.errors import quote

CHOICES = {
    "date_order": ("mdy", "dmy", "ymd"),
    "decimal": ("point", "comma"),
    "repeated_time": ("first", "second"),
}


@dataclass(frozen=True)
class ReadOptions:
    columns: Sequence[str] = ()  # "mor=MOR:ksi": ours = theirs, with an optional unit
    where: Sequence[str] = ()  # "Group=R100"
    sheet: str | None = None
    time_zone: str | None = None  # of times with no offset; None takes them as UTC
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    repeated_time: str | None = None  # which 01:30 is meant, on the night the clocks go back

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            value = getattr(self, name)
            if value is not None and value not in choices:
                raise InputError(
                    f"The {name.replace('_', ' ')} must be {' or '.join(choices)}, "
                    f"not {quote(value)}.",
                    field=name,
                )
        if self.encoding is not None:
            try:
                io.TextIOWrapper(io.BytesIO(), self.encoding)
            except (LookupError, ValueError):
                raise InputError(
                    f"The encoding {quote(self.encoding)} is unknown. Try utf-8, utf-16 or cp1252.",
                    field="encoding",
                ) from None
        self.zone()

    def zone(self) -> tzinfo:
        if not self.time_zone:
            return UTC
        try:
            return ZoneInfo(self.time_zone)
        except (KeyError, ValueError, OSError):
            raise InputError(
                f"The time zone {quote(self.time_zone)} is unknown. "
                "Use a name such as America/Vancouver.",
                field="time_zone",
            ) from None
