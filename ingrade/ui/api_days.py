from datetime import date

from ninja import Field, Schema

_EARLIEST, _LATEST = date(1900, 1, 1), date(2200, 12, 31)


class Days(Schema):
    """A period in the plant's own days, with both ends in it."""

    first: date | None = Field(None, ge=_EARLIEST, le=_LATEST)
    last: date | None = Field(None, ge=_EARLIEST, le=_LATEST)
