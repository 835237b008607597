"""An archive in memory: the raw data, the options and the results of one record."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ingrade.archives import comparing, tables

OPTIONS, RESULTS = "options.json", "results.json"


@dataclass
class Archive:
    kind: str
    title: str
    members: dict[str, bytes] = field(default_factory=dict)

    def add_json(self, name: str, value: object) -> None:
        text = json.dumps(value, indent=1, ensure_ascii=False, default=tables.text_of)
        self.members[name] = f"{text}\n".encode()

    def add_table(
        self, name: str, columns: Sequence[str], rows: Iterable[Sequence[object]]
    ) -> None:
        self.members[name] = tables.written(columns, rows)

    def json(self, name: str) -> Any:
        return json.loads(self.members[name])

    def rows(self, name: str) -> Iterator[tables.Row]:
        return tables.read(self.members[name])

    def compare_json(self, name: str, recomputed: object) -> Iterator[str]:
        plain = json.loads(json.dumps(recomputed, default=tables.text_of))
        return (f"{name}: {each}." for each in comparing.in_values(self.json(name), plain))

    def compare_table(
        self, name: str, columns: Sequence[str], rows: Iterable[Sequence[object]]
    ) -> Iterator[str]:
        if (content := tables.written(columns, rows)) != self.members[name]:
            found = comparing.in_rows(self.rows(name), tables.read(content))
            yield from (f"{name}: {each}." for each in found)


# Recomputes an archive from its own data, with no query, and says what differs.
Recompute = Callable[[Archive], Iterable[str]]
KINDS: dict[str, Recompute] = {}


def recomputes(kind: str) -> Callable[[Recompute], Recompute]:
    """For an app's `archive` module."""
    return lambda recompute: KINDS.setdefault(kind, recompute)
