from datetime import UTC, datetime

import pytest
import time_machine

from config import environment
from ingrade.api import rates
from ingrade.api.models import Usage
from ingrade.standards import InputError
from tests.cast import api_of

NOON = datetime(2026, 1, 5, 12, 0, 15, tzinfo=UTC)


def test_past_its_limit_a_token_waits_for_the_next_minute_in_every_process(cast, settings):
    settings.API_RATE = 3
    busy, other = api_of(cast.operator), api_of(cast.operator)
    with time_machine.travel(NOON, tick=False) as clock:
        answers = []
        for _ in range(5):
            answers.append(busy.get("/api/v1/me"))
            rates.tally_of.cache_clear()  # as another process would start
        assert [each.status_code for each in answers] == [200, 200, 200, 429, 429]
        assert (answers[3]["Retry-After"], answers[3].json()["errors"]) == ("45", [])
        assert other.get("/api/v1/me").status_code == 200
        clock.shift(45)
        assert busy.get("/api/v1/me").status_code == 200


def test_one_process_admits_just_the_limit_and_writes_a_hundred_times(cast, settings):
    api_of(cast.operator)
    token, settings.API_RATE = cast.operator.user.tokens.get(), 12_000
    with time_machine.travel(NOON, tick=False):
        waits = [rates.seconds_to_wait(token) for _ in range(119)]
        assert not Usage.objects.exists()
        waits += [rates.seconds_to_wait(token) for _ in range(12_000)]
        assert waits == [0] * 12_000 + [45] * 119
        settings.API_RATE = 0
        assert rates.seconds_to_wait(token) == 0


def test_a_limit_that_is_no_number_is_named(monkeypatch):
    monkeypatch.setenv("INGRADE_API_RATE", "100/s")
    with pytest.raises(InputError, match="INGRADE_API_RATE"):
        environment.api_rate()
