from datetime import datetime

import pytest
from django.utils import timezone


@pytest.fixture
def agency(cast):
    from tests.monitoring.agency import Agency

    return Agency(cast)


@pytest.fixture
def set_clock(monkeypatch):
    """Moves the clock to a day's noon, and runs the schedules that have come due."""
    from ingrade.jobs.schedules import queue_due_schedules
    from tests.cast import run_jobs

    def move(day):
        monkeypatch.setattr(timezone, "now", lambda: datetime.fromisoformat(f"{day}T12:00Z"))
        queue_due_schedules()
        run_jobs()

    return move
