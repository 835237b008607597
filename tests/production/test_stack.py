"""The tests share one stack, and each leaves it running."""

import signal

import pytest
from django.utils import timezone

from tests.processes import eventually
from tests.service import FAILING, GOOD, Api, Visitor, check_the_real_shifts


@pytest.fixture(scope="module")
def operator(stack):
    return Api(stack, "operator")


def test_real_shifts_are_checked_by_a_worker(stack, reference):
    check_the_real_shifts(stack, reference)


def test_the_health_checks_pass(stack):
    for name in ("web", "verdicts", "slow"):
        assert stack.passes_health_check(name), name


def test_a_stopped_worker_shows_and_a_restart_catches_up(stack):
    plant, worker = Api(stack, "outsider"), stack.running["verdicts"]
    visitor = Visitor(stack).log_in("outsider", stack.passwords["outsider"])
    before = plant.checked("demo-east")
    assert before["status"] == "in_control"

    worker.stop()
    try:
        assert plant.post_sample("demo-east", FAILING, timezone.now()).status == 201
        line = plant.get("lines/demo-east").json
        assert (line["pending"], line["status"]) == (True, "checking")
        assert line["sample_count"] == before["sample_count"] + 1
        assert not stack.passes_health_check("verdicts")

        eventually(lambda: "Checks are stale" in visitor.get("/lines/demo-east/").text)
        for path in ("/", "/lines/", "/lines/demo-east/"):
            page = visitor.get(path).text
            assert "Checks are stale" in page, path
            assert "In control" not in page, path
        health = stack.request("GET", "/healthz")
        assert health.status == 503
        assert "verdicts queue" in health.json["reason"]
        assert not stack.passes_health_check("web")
    finally:
        worker.restart()

    assert plant.checked("demo-east")["status"] == "suspect"
    assert len(plant.get("alerts?line=demo-east").json["items"]) == 1
    stack.wait_until_healthy()


def test_a_stopped_redis_only_delays_the_verdict(stack, operator):
    before = operator.checked("demo-1650")["sample_count"]
    stack.redis.stop()
    try:
        assert operator.post_sample("demo-1650", GOOD, timezone.now()).status == 201
        assert operator.get("lines/demo-1650").json["pending"]
    finally:
        stack.redis.restart()
    # Its message was lost, so this takes beat and a worker, both reconnected.
    assert operator.checked("demo-1650")["sample_count"] == before + 1
    stack.wait_until_healthy()


def test_a_worker_that_holds_a_message_outlives_redis(stack, operator):
    worker = stack.running["verdicts"]
    before = operator.checked("demo-1650")["sample_count"]
    _, *pool = worker.family()
    logged = len(worker.output)
    # A frozen pool accepts no message, so the worker can acknowledge none.
    for process in pool:
        process.suspend()
    try:
        assert operator.post_sample("demo-1650", GOOD, timezone.now()).status == 201
        inspect = ("celery", "-A", "config", "inspect", "reserved")
        eventually(lambda: "'routing_key': 'verdicts'" in stack.attempt(*inspect).stdout)
        stack.redis.kill()
        eventually(lambda: "Connection to broker lost" in worker.output[logged:])
    finally:
        for process in pool:
            process.resume()
        stack.redis.restart()
    eventually(lambda: worker.child.poll() is not None or stack.passes_health_check("verdicts"))
    assert worker.child.poll() is None
    assert operator.checked("demo-1650")["sample_count"] == before + 1


def test_a_frozen_redis_does_not_hang_the_request(stack, operator):
    before = operator.checked("demo-1650")["sample_count"]
    stack.redis.child.send_signal(signal.SIGSTOP)
    try:
        assert operator.post_sample("demo-1650", GOOD, timezone.now()).status == 201
    finally:
        stack.redis.child.send_signal(signal.SIGCONT)
    assert operator.checked("demo-1650")["sample_count"] == before + 1


def test_a_stopped_database_shows_and_the_service_comes_back_with_it(stack, operator):
    before = operator.checked("demo-1650")["sample_count"]
    stack.postgres.stop()
    try:
        health = stack.request("GET", "/healthz")
        assert (health.status, health.json["reason"]) == (503, "The database doesn't answer.")
    finally:
        stack.postgres.restart()
    stack.wait_until_healthy()
    assert operator.post_sample("demo-1650", GOOD, timezone.now()).status == 201
    assert operator.checked("demo-1650")["sample_count"] == before + 1


@pytest.mark.parametrize("name", ["verdicts", "beat"])
def test_celery_does_not_start_without_redis_url(stack, monkeypatch, name):
    monkeypatch.delitem(stack.settings, "REDIS_URL")
    # Should the guard fail, Celery finds the test's own Redis and not its default broker.
    monkeypatch.setitem(stack.settings, "CELERY_BROKER_URL", stack.redis.url)
    done = stack.attempt(*stack.services[name]["command"])
    assert done.returncode == 2
    assert "need REDIS_URL" in done.stderr
