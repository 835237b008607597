from datetime import timedelta

import pytest
from django.utils import timezone

from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import HANDLERS, handler


@pytest.fixture
def calls(db):
    """Leaves only the handlers `note`, which adds to this list, and `fail`."""
    real, noted = dict(HANDLERS), []
    HANDLERS.clear()
    handler("note", Queue.VERDICTS)(lambda value=None: noted.append(value))
    handler("fail", Queue.VERDICTS)(lambda: 1 / 0)
    yield noted
    HANDLERS.clear()
    HANDLERS.update(real)


@pytest.fixture
def wait(monkeypatch):
    """Stops the clock, and gives the function that moves it on."""
    now = [timezone.now()]
    monkeypatch.setattr(timezone, "now", lambda: now[0])
    # A field's default holds the real function.
    for name in ("created_at", "due_at"):
        monkeypatch.setattr(Job._meta.get_field(name), "_get_default", lambda: now[0])

    def move(**length):
        now[0] += timedelta(**length)

    return move
