"""Which of a folder's files are finished, and which of those the server has had."""

import json
import tempfile
import time
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from io import BytesIO
from pathlib import Path

from ingrade.standards import InputError

Stamp = list[int]  # a file's size, and when it was last written
PATTERNS = ("*.csv", "*.tsv", "*.txt", "*.xlsx", "*.xls", "*.ods")
# A file that stops in mid-row may be whole, as some programs end with no line break.
_PATIENCE = 6  # times the usual quiet
_BLOCK = 512  # bytes; a program that buffers its log writes a multiple of this


@dataclass(frozen=True)
class Finished:
    path: Path
    stamp: Stamp

    def read(self) -> bytes | None:
        """None if it is in use, or has changed after all."""
        try:
            content = self.path.read_bytes()
            return content if _stamp(self.path) == self.stamp else None
        except OSError:
            return None


def _stamp(path: Path) -> Stamp:
    found = path.stat()
    return [found.st_size, found.st_mtime_ns]


class Folder:
    """Quiet is timed by our own clock, as a network drive's may be wrong."""

    def __init__(self, path: Path, patterns: Sequence[str], quiet: float) -> None:
        self.path, self._patterns, self._quiet = path, [p.lower() for p in patterns], quiet
        self._since: dict[str, tuple[Stamp, float]] = {}
        self._ended_well: set[str] = set()

    def files(self) -> dict[Path, Stamp]:
        found = {}
        for path in self.path.iterdir():
            name = path.name.lower()
            # An office program keeps a lock file beside an open one.
            if not name.startswith((".", "~")) and any(fnmatch(name, p) for p in self._patterns):
                try:
                    if path.is_file() and (stamp := _stamp(path))[0]:
                        found[path] = stamp
                except OSError:
                    continue
        return found

    def finished(self, files: dict[Path, Stamp]) -> Iterator[Finished]:
        """Oldest first."""
        now, before = time.monotonic(), self._since
        self._since = {
            path.name: before[path.name] if before.get(path.name, [0])[0] == stamp else (stamp, now)
            for path, stamp in files.items()
        }
        for path, stamp in sorted(files.items(), key=lambda file: file[1][1]):
            if now - self._since[path.name][1] >= self._quiet:
                yield Finished(path, stamp)

    def may_be_cut(self, file: Finished, content: bytes) -> bool:
        return self.quiet_for(file) < self._quiet * _PATIENCE and not _ends_well(content)

    def is_cut(self, file: Finished, content: bytes) -> bool:
        """There are signs that its last row is unfinished, and doesn't just lack a line break."""
        if _ends_well(content):
            self._ended_well.add(file.path.name)
            return False
        has_before = file.path.name in self._ended_well
        return has_before or len(content) % _BLOCK == 0 or _lacks_cells(content)

    def quiet_for(self, file: Finished) -> float:
        return time.monotonic() - self._since[file.path.name][1]


def _ends_well(content: bytes) -> bool:
    if content.startswith(b"PK"):
        return zipfile.is_zipfile(BytesIO(content))
    return content.startswith(b"\xd0\xcf") or content.rstrip(b"\0\x1a").endswith((b"\n", b"\r"))


def _lacks_cells(content: bytes) -> bool:
    """The last row begins like the one before it, and so is no footer, but has less."""
    rows = content[-20_000:].replace(b"\0", b"").splitlines()[-2:]
    if len(rows) < 2 or not (rows[0][:1] == rows[1][:1] or rows[1][:1].isdigit()):
        return False
    separator = max(b"\t", b";", b"|", b",", key=rows[0].count)
    before, last = (row.rstrip(separator + b" ").count(separator) for row in rows)
    return last < before


class Ledger:
    """The stamp of each file that the server has judged. Losing it only sends files again."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            self.done: dict[str, Stamp] = dict(json.loads(path.read_bytes()))
        except (OSError, TypeError, ValueError):
            self.done = {}
        try:
            self._save()
        except OSError as error:
            raise InputError(f"{path} can't be written: {error.strerror}. Give --state.") from None

    def add(self, file: Finished) -> None:
        self.done[file.path.name] = file.stamp
        self._save()

    def _save(self) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(
            "w", dir=self._path.parent, prefix=".", delete=False
        ) as draft:
            json.dump(self.done, draft)
        Path(draft.name).replace(self._path)
