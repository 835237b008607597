"""The services of docker-compose.yml as local processes, on throwaway PostgreSQL and Redis."""

import json
import shutil
import socket
import subprocess
from pathlib import Path

import pytest

from tests.processes import ROOT, Installation, clean_environment, eventually
from tests.production import servers
from tests.service import passwords_in

SECRETS = {"SECRET_KEY": "only-for-this-test-" * 3, "POSTGRES_PASSWORD": "p@ss/word"}
_READY = {"web": "InGrade is at", "verdicts": "", "slow": "", "beat": ""}


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker("production")


@pytest.fixture(scope="session")
def compose():
    """Runs `docker-compose config` with the example settings and those given."""
    if not shutil.which("docker-compose"):
        pytest.skip("docker-compose is not on PATH")

    def config(**settings):
        command = ["docker-compose", "--env-file", ".env.example", "config", "--format", "json"]
        environment = clean_environment() | settings
        return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)

    return config


@pytest.fixture(scope="session")
def services(compose):
    done = compose(**SECRETS)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["services"]


class Stack(Installation):
    """Only the addresses differ from the file's."""

    def up(self, services):
        self.services = services
        self.postgres = self.enter_context(servers.postgres())
        self.redis = self.enter_context(servers.redis(self.folder, services["redis"]["command"]))
        self.settings |= services["web"]["environment"] | {
            "DATABASE_URL": self.postgres.url.replace(f":{self.postgres.password}", ""),
            "PGPASSWORD": self.postgres.password,
            "REDIS_URL": self.redis.url,
            "HOSTNAME": socket.gethostname(),
        }
        migrated = self.attempt(*services["migrate"]["command"])
        assert migrated.returncode == 0, migrated.stderr
        self.running = {
            name: self.start(name, self._local(services[name]["command"]), is_ready)
            for name, is_ready in _READY.items()
        }
        self.running["web"].wait_until_ready()
        self.passwords = passwords_in(self.ingrade("demo"))
        self.wait_until_healthy()

    def wait_until_healthy(self):
        eventually(lambda: self.request("GET", "/healthz").status == 200)

    def passes_health_check(self, name):
        kind, *command = self._local(self.services[name]["healthcheck"]["test"])
        if kind == "CMD-SHELL":
            command = command[0].replace("$$HOSTNAME", self.settings["HOSTNAME"]).split()
        return self.attempt(*command).returncode == 0

    def _local(self, command):
        return [p.replace("8000", str(self.port)).replace("0.0.0.0", "127.0.0.1") for p in command]


@pytest.fixture(scope="module")
def stack(services, tmp_path_factory):
    for program in ("initdb", "redis-server"):
        if not servers.find(program):
            pytest.skip(f"{program} is not on PATH")
    with Stack(tmp_path_factory.mktemp("production")) as started:
        started.up(services)
        yield started
