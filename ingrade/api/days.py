from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from django.db.models import Q
from ninja import Field, Schema

_EARLIEST, _LATEST = date(1900, 1, 1), date(2200, 12, 31)


class Days(Schema):
    """A period in the plant's own days, with both ends in it."""

    first: date | None = Field(None, ge=_EARLIEST, le=_LATEST)
    last: date | None = Field(None, ge=_EARLIEST, le=_LATEST)

    def edges(self, zone: ZoneInfo) -> tuple[datetime | None, datetime | None]:
        """The first and the last moment."""
        first = datetime.combine(self.first, time.min, zone) if self.first else None
        last_hour = time.max.replace(fold=1)  # where the clocks go back at midnight
        return first, datetime.combine(self.last, last_hour, zone) if self.last else None

    def holding(self, field: str, zone: ZoneInfo) -> Q:
        edges = zip(("gte", "lte"), self.edges(zone), strict=True)
        return Q(**{f"{field}__{side}": edge for side, edge in edges if edge})
