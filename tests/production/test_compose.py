import pytest

from ingrade.jobs.queues import Queue
from tests.production.stack import SECRETS


@pytest.mark.parametrize("name", SECRETS)
def test_no_secret_has_a_default(compose, name):
    done = compose(**{other: value for other, value in SECRETS.items() if other != name})
    assert done.returncode != 0
    assert name in done.stderr


def test_each_queue_has_its_own_worker(services):
    for queue in Queue:
        command = services[queue]["command"]
        assert command[command.index("-Q") + 1] == queue


def test_the_services_wait_for_the_migration_and_share_their_settings_and_files(services):
    for name in ("web", "beat", *Queue):
        service = services[name]
        assert service["depends_on"]["migrate"]["condition"] == "service_completed_successfully"
        assert service["environment"] == services["migrate"]["environment"]
        assert [volume["source"] for volume in service["volumes"]] == ["data"]


def test_only_the_web_service_is_published_and_only_on_loopback(services):
    ports = [(name, p["host_ip"]) for name in services for p in services[name].get("ports", [])]
    assert ports == [("web", "127.0.0.1")]
