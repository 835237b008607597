"""The columns that a kind of file has, for its page and its template."""

from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlencode

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingrade.tables.writing import header

_COMMON = {
    "piece": _("The piece's number or label"),
    "tester": _("Who tested it"),
    "note": _("Any remark"),
}


@dataclass(frozen=True)
class Expected:
    name: str
    meaning: StrOrPromise = ""
    unit: str = ""
    needed: bool = False

    @property
    def header(self) -> str:
        return header(self.name, self.unit)


def common(*names: str) -> list[Expected]:
    return [Expected(name, _COMMON[name]) for name in names]


def template_query(name: str, columns: Iterable[Expected]) -> str:
    """For the route `imports:template`."""
    return urlencode({"name": name, "column": [column.header for column in columns]}, doseq=True)
