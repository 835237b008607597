from collections import Counter
from dataclasses import replace
from datetime import timedelta
from threading import Barrier

import pytest
from django.db.models import F, QuerySet

from ingrade.alerts.models import Note
from ingrade.api.models import Receipt
from ingrade.api.rendering import Renderer
from qc.models import Sample, Void
from tests.api.stories.plant import GOOD, LINE, pieces
from tests.api.tour import Caller, Step, fields
from tests.jobs.threads import at_once
from tests.qc.mill import TWO_LOW, Mill, shift


def sample(tour, values=GOOD):
    body = {"tested_at": shift(0), "pieces": pieces(values)}
    return Step(tour.operator.token, "POST", f"{LINE}/samples", body, key="a")


def test_a_key_is_one_users_on_one_route_and_a_refusal_leaves_it_free(tour, mill):
    Mill(tour.cast, "other")
    step = sample(tour)
    assert sample(tour, [1.6] * 5).send().status_code == 422
    first = step.send()
    reordered = replace(step, body=dict(reversed(step.body.items())))
    assert reordered.send(Caller(tour, tour.cast.operator).token).content == first.content
    assert fields(sample(tour, [1_700_000] * 5).send().json()) == ["Idempotency-Key"]
    assert fields(replace(step, key="k" * 201).send().json()) == ["Idempotency-Key"]
    assert Sample.objects.count() == 1
    for other in (
        replace(step, path="/lines/other/samples"),
        replace(step, token=tour.manager.token),
    ):
        assert other.send().json()["id"] != first.json()["id"]


def test_another_file_under_the_same_key_is_refused(tour, mill):
    def upload(content):
        form = {"file": content}
        return Step(tour.operator.token, "POST", f"{LINE}/imports", form, True, "a").send()

    assert [upload(content).status_code for content in (b"moe\n1", b"moe\n2")] == [202, 422]


@pytest.mark.django_db(transaction=True)
def test_twins_at_once_take_effect_once_and_get_one_answer(tour, mill, monkeypatch):
    failing = mill.test(shift(1), TWO_LOW)
    token = tour.operator.token
    comment = Step(
        token, "POST", f"/alerts/{mill.alerts[0].pk}/comments", {"text": "Seen"}, key="a"
    )
    void = Step(token, "POST", f"{LINE}/samples/{failing.uuid}/void", {"reason": "Wet"}, key="a")
    # No twin goes on until all have found the key unused.
    together, first = Barrier(4), QuerySet.first

    def first_together(records):
        found = first(records)
        if records.model is Receipt and len(records.query.where.children) == 1:
            together.wait(30)
        return found

    monkeypatch.setattr(QuerySet, "first", first_together)
    for step, status in ((sample(tour), 201), (comment, 201), (void, 200)):
        answers = at_once(step.send)
        assert {(each.status_code, each.content) for each in answers} == {
            (status, answers[0].content)
        }
        assert Counter(each.get("Idempotent-Replayed") for each in answers) == {None: 1, "true": 3}
    counts = Sample.objects.count(), Note.objects.filter(text="Seen").count(), Void.objects.count()
    assert counts == (2, 1, 1)


def test_a_crash_before_the_answer_never_doubles_a_write(tour, mill, monkeypatch):
    def crash(*given, **named):
        raise SystemExit

    mill.test(shift(1), TWO_LOW)
    path = f"/alerts/{mill.alerts[0].pk}/comments"
    brief, other = sample(tour), Step(tour.operator.token, "POST", path, {"text": "Seen"}, key="a")
    with monkeypatch.context() as patch:
        patch.setattr(Renderer, "render", crash)
        for step in (brief, other):
            with pytest.raises(SystemExit):
                step.send()
    Receipt.objects.update(at=F("at") - timedelta(minutes=1))
    assert (brief.send().status_code, Sample.objects.count()) == (201, 2)
    assert "has been carried out" in other.send().json()["detail"]
    assert Note.objects.filter(text="Seen").count() == 1
