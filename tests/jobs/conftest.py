from datetime import timedelta

import pytest
from django.utils import timezone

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
def wait(time_machine):
    """Stops the clock, and gives the function that moves it on."""
    time_machine.move_to(timezone.now().replace(microsecond=0), tick=False)
    return lambda **length: time_machine.shift(timedelta(**length))
