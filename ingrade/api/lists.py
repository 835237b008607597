"""Paging and filtering."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from ninja import Field, Schema
from ninja.pagination import PaginationBase

_Model = TypeVar("_Model", bound=Model)
_MOST = 1000


class Pages(PaginationBase):
    """What `@paginate` uses."""

    class Input(Schema):
        limit: int = Field(100, ge=1, description=f"A page has at most {_MOST:,} items")
        offset: int = Field(0, ge=0, lt=2**31)

    def paginate_queryset(self, queryset: Any, pagination: Input, *args: Any, **params: Any) -> Any:
        whole = queryset if isinstance(queryset, Described) else Described(queryset, list)
        start = pagination.offset
        page = list(whole.records[start : start + min(pagination.limit, _MOST)])
        return {"items": whole.describe(page), "count": self._items_count(whole.records)}


@dataclass(frozen=True)
class Described:
    """A list whose items take work, which is done for one page only."""

    records: Any
    describe: Callable[[list[Any]], Iterable[Any]]


def where(records: QuerySet[_Model], **lookups: Any) -> QuerySet[_Model]:
    """A filter that wasn't given is None."""
    return records.filter(**{name: value for name, value in lookups.items() if value is not None})


def opposite(flag: bool | None) -> bool | None:
    return None if flag is None else not flag
