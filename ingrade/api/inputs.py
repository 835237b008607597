"""The kinds of value that routes take. JSON's own types are never converted into each other."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from ninja import Schema
from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, WithJsonSchema


def _only_number(value: object) -> object:
    if isinstance(value, str | bool):
        raise ValueError("give a JSON number")
    return value


def _only_time(value: object) -> object:
    if not isinstance(value, str) or ":" not in value:
        raise ValueError("give a date and time, such as 2026-01-05T08:00:00-08:00")
    return value


def _only_day(value: object) -> object:
    if not isinstance(value, str) or value.count("-") != 2:
        raise ValueError("give a date, such as 2026-01-05")
    return value


def _of_our_time(day: date) -> date:
    if not 1900 <= day.year <= 2200:
        raise ValueError("this year can't be right")
    return day


Number = Annotated[
    Decimal,
    BeforeValidator(_only_number),
    Field(allow_inf_nan=False),
    WithJsonSchema({"type": "number"}),
]
Whole = Annotated[int, Field(strict=True)]
Id = Annotated[int, Field(ge=1, lt=2**53)]
Edition = Annotated[
    int, Field(strict=True, ge=0, lt=2**30, description="As last read. An older one gives 409.")
]
Time = Annotated[
    datetime, BeforeValidator(_only_time), Field(description="With no offset, the plant's time")
]
Day = Annotated[date, BeforeValidator(_only_day), AfterValidator(_of_our_time)]


class Input(Schema):
    # A misspelled key would otherwise drop a result without a word.
    model_config = ConfigDict(extra="forbid")


class ChangeIn(Input):
    """Only the keys that are sent change."""

    edition: Edition


class ReasonIn(Input):
    reason: str


class NoteIn(Input):
    note: str = ""
