"""One look at the folder after another."""

import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ingrade.tables import Problem, limits
from ingrade.tables.errors import SHOWN
from ingrade.watch.folder import Finished, Folder, Ledger, Stamp
from ingrade.watch.server import Rejected, Server, Unreachable


def say(text: str, *, is_fault: bool = False) -> None:
    shown = "".join(c if c.isprintable() or c == "\n" else "?" for c in text)
    stream = sys.stderr if is_fault else sys.stdout
    print(time.strftime("%Y-%m-%d %H:%M:%S"), shown, file=stream, flush=True)


class Watcher:
    """A file counts as done only once the server has stored or refused it.

    The server leaves out samples that it has, so sending one again is always safe.
    """

    def __init__(
        self,
        folder: Folder,
        server: Server,
        ledger: Ledger,
        fields: Sequence[tuple[str, str]],
        sitting: float,
    ) -> None:
        """An unfinished last row or sample is sent once its file has rested `sitting` seconds."""
        self.folder, self.server, self.ledger, self.fields = folder, server, ledger, fields
        self.sitting = sitting
        self.refused = 0
        self.trouble = ""
        self._is_checked = False
        self._sent: dict[str, tuple[Finished, int]] = {}
        self._unfinished: dict[str, Finished] = {}

    def look(self) -> bool:
        """Whether anything is left to do."""
        try:
            is_busy = self._look()
        except Unreachable as error:
            return self._wait(f"The server can't be reached ({error}).")
        except OSError as error:
            return self._wait(f"{error.filename} can't be used ({error.strerror}).")
        if self.trouble:
            say("Working again.")
            self.trouble = ""
        return is_busy

    def _wait(self, trouble: str) -> bool:
        if trouble != self.trouble:
            say(f"{trouble} The files wait, and will be sent.", is_fault=True)
        self.trouble, self._is_checked = trouble, False
        return True

    def _look(self) -> bool:
        finished = list(self.folder.finished(self._undone()))
        if not self._is_checked:
            self.server.check()
            self._is_checked = True
        for file in finished:
            if file.path.name not in self._sent:
                self._send(file)
        for name, (file, number) in list(self._sent.items()):
            try:
                found = self.server.status(number)
            except Rejected:  # the server was restored from before this
                del self._sent[name]
                continue
            if found["state"] not in ("reading", "storing"):
                self._tell(file, found)
                del self._sent[name]
        return bool(self._undone())

    def _undone(self) -> dict[Path, Stamp]:
        files = self.folder.files().items()
        return {path: stamp for path, stamp in files if self.ledger.done.get(path.name) != stamp}

    def _send(self, file: Finished) -> None:
        if file.stamp[0] > limits.FILE_BYTES:
            return self._refuse(file, str(limits.too_large()))
        may_grow = self.folder.quiet_for(file) < self.sitting
        if may_grow and self._unfinished.get(file.path.name) == file:
            return None
        content = file.read()
        if content is None:
            return None
        is_cut = self.folder.is_cut(file, content)
        if self.folder.may_be_cut(file, content):
            return None
        if is_cut and may_grow:  # a stored row can't gain the rest of its digits, or its break
            say(f"{file.path.name}: its last row seems unfinished, so the file waits.")
            self._unfinished[file.path.name] = file
            return None
        fields = [*self.fields, *[("growing", "true")] * may_grow]
        try:
            sent = self.server.send(file.path.name, content, fields)
            self._sent[file.path.name] = (file, sent["id"])
        except Rejected as error:
            self._refuse(file, str(error))
        return None

    def _tell(self, file: Finished, found: dict[str, Any]) -> None:
        if problems := found["problems"]:
            lines = [str(Problem(p["row"], p["column"], p["message"])) for p in problems[:SHOWN]]
            lines.append(f"See {self.server.address_of(found['page'])}")
            self._refuse(file, "\n  ".join(["", *lines]))
            return
        say(
            f"{file.path.name}: stored {found['new']:,} samples; the line had {found['repeats']:,}."
        )
        for note in found["notes"]:
            say(f"{file.path.name}: {note}")
        if found["unfinished"]:
            say(f"{file.path.name}: its last sample lacks pieces, and waits for them.")
            self._unfinished[file.path.name] = file
        else:
            self.ledger.add(file)

    def _refuse(self, file: Finished, why: str) -> None:
        say(f"{file.path.name}: nothing was stored. {why}", is_fault=True)
        self.refused += 1
        self.ledger.add(file)
