"""What differs between the kinds of import. Apps register theirs from their `importers` module."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from django_stubs_ext import StrOrPromise

from ingrade.accounts.actors import Actor, Permission
from ingrade.accounts.models.scope import ScopedQuerySet
from ingrade.errors import Refused
from ingrade.imports.columns import Expected
from ingrade.reports import Sheet
from ingrade.tables import ReadOptions


class Overtaken(Refused):
    """Other records arrived while the file was being stored. Another try will allow for them."""


@dataclass(frozen=True)
class Outcome:
    """What an import stored, or would store."""

    new: int
    repeats: int  # left out, as they were stored already
    notes: Sequence[str]
    pieces: int = 0
    unfinished: int = 0  # left out of a file that may grow
    record: Sequence[int] = ()  # the keys that `Kind.void` needs


@dataclass(frozen=True)
class Source:
    content: bytes | Path  # as a path, a big file needn't stay in memory
    name: str
    options: ReadOptions
    may_grow: bool = False  # a test machine is still adding rows


class Kind(Protocol):
    """A target is the record that the rows belong to, such as a line."""

    name: str
    records: StrOrPromise  # what it counts, in the plural
    permission: Permission
    void_help: StrOrPromise
    raises_alerts: bool = False

    def targets(self) -> ScopedQuerySet[Any]: ...

    def page(self, target: Any) -> str:
        """The address of the page that takes the file."""

    def home(self, target: Any) -> str:
        """The address of the page that shows the rows."""

    def help(self, target: Any) -> StrOrPromise: ...

    def columns(self, target: Any, si: bool) -> list[Expected]: ...

    def examine(self, target: Any, source: Source) -> Outcome:
        """Make every check, and store nothing."""

    def store(
        self,
        actor: Actor,
        target: Any,
        source: Source,
        is_history: bool,
        on_stored: Callable[[Outcome], None],
    ) -> Outcome:
        """If anything is new, call `on_stored` in the transaction that makes it count."""

    def void(
        self,
        actor: Actor,
        target: Any,
        record: Sequence[int],
        reason: str,
        on_void: Callable[[int], None],
    ) -> None:
        """Call `on_void` with the count, in the void's transaction."""

    def export(self, target: Any, /) -> Sheet: ...


KINDS: dict[str, Kind] = {}


def register(kind: Kind) -> None:
    KINDS[kind.name] = kind
