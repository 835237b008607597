"""How far long work on a file has come, for whoever is waiting: a terminal or a page."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# A stage, the rows done, and the rows in all or 0 while that is unknown.
Listener = Callable[[str, int, int], None]
READING, CHECKING, STORING = "reading", "checking", "storing"

_EVERY = 0.5  # seconds; work that ends sooner shows nothing
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(stage: str, done: int, total: int = 0) -> None:
    if listener := _listener.get():
        listener(stage, done, total)


@contextmanager
def reporting(listener: Listener) -> Iterator[None]:
    due = time.monotonic() + _EVERY

    def now_and_then(stage: str, done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            listener(stage, done, total)
            due = time.monotonic() + _EVERY

    token = _listener.set(now_and_then)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def on_terminal() -> Iterator[None]:
    """One line of standard error, rewritten in place. A pipe or a log gets nothing."""
    width = 0

    def show(stage: str, done: int, total: int) -> None:
        nonlocal width
        if sys.stderr.isatty():
            text = f"{stage.capitalize()}: {done:,}{f' of {total:,}' if total else ''} rows"
            print(text.ljust(width), end="\r", file=sys.stderr, flush=True)
            width = len(text)

    try:
        with reporting(show):
            yield
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)
