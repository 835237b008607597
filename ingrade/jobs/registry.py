"""Apps register their handlers here, from their `jobs` module. A handler can run twice safely."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import TypeVar

from ingrade.jobs.queues import Queue

_Function = TypeVar("_Function", bound=Callable[..., None])


@dataclass(frozen=True)
class Handler:
    run: Callable[..., None]
    queue: Queue
    every: timedelta | None


HANDLERS: dict[str, Handler] = {}


def handler(
    kind: str, queue: Queue, *, every: timedelta | None = None
) -> Callable[[_Function], _Function]:
    def register(run: _Function) -> _Function:
        HANDLERS[kind] = Handler(run, queue, every)
        return run

    return register
