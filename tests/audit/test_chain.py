import hashlib
import json

import pytest
from django.db import connection

from ingrade.audit.chain import breaks
from ingrade.audit.models import Event
from ingrade.facts import guards
from tests.cast import api_of
from tests.qc.mill import Mill, shift


@pytest.fixture
def events(cast):
    mill = Mill(cast)
    mill.test(shift(0), ["1.650"] * 5)
    mill.test(shift(1))
    return Event.objects.filter(organisation=cast.company).order_by("sequence")


def test_each_event_hashes_its_values_and_the_one_before(cast, events):
    previous = "0" * 64
    for event in events:
        assert json.loads(event.text)["previous"] == previous
        previous = hashlib.sha256(event.text.encode()).hexdigest()
        assert event.hash == previous

    recorded = json.loads(events.filter(action="sample.recorded").first().text)
    assert recorded["actor"] == "user:operator"
    assert recorded["details"]["pieces"][0] == {
        "label": "",
        "moe": "1.650 Mpsi",
        "broke": False,
        "note": "",
    }
    assert list(breaks(cast.company)) == []


def test_a_token_is_named_as_the_actor(cast, events):
    sample = {"tested_at": shift(2), "pieces": [{"moe": 1_600_000}]}
    api_of(cast.operator).post("/api/v1/lines/west-1650/samples", sample, "application/json")

    token = cast.operator.user.tokens.get()
    assert json.loads(events.last().text)["actor"] == f"user:operator token:{token.pk}"


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("sequence", "change", "finding"),
    [
        (4, {"text": "{}"}, "Event 4 doesn't match its hash."),
        (4, {"action": "nothing"}, "Event 4 doesn't match its text."),
        (3, None, "Event 4 doesn't follow the one before it."),
        (6, None, "The chain doesn't end at its head, event 6."),
    ],
)
def test_tampering_with_the_triggers_lifted_is_found(cast, events, sequence, change, finding):
    guards.lift(connection)
    target = events.filter(sequence=sequence)

    target.update(**change) if change else target.delete()

    assert list(breaks(cast.company)) == [finding]
