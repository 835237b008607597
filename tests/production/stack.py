"""The services of docker-compose.yml as local processes, on throwaway PostgreSQL and Redis."""

import json
import socket
import subprocess

from tests.processes import ROOT, Installation, clean_environment
from tests.production import servers

SECRETS = {"SECRET_KEY": "only-for-this-test-" * 3, "POSTGRES_PASSWORD": "p@ss/word"}
_READY = {"web": "InGrade is at", "verdicts": "", "slow": "", "beat": ""}


def compose_config(**settings):
    """Runs `docker-compose config` with the example settings and those given."""
    command = ["docker-compose", "--env-file", ".env.example", "config", "--format", "json"]
    environment = clean_environment() | settings
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)


def compose_services():
    done = compose_config(**SECRETS)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["services"]


class Stack(Installation):
    """Only the addresses differ from the file's."""

    def prepare(self, *, durable=False):
        self.services = compose_services()
        self.postgres = self.enter_context(servers.postgres(durable=durable))
        command = self.services["redis"]["command"]
        self.redis = self.enter_context(servers.redis(self.folder, command))
        self.settings = (
            self.services["web"]["environment"]
            | self.settings
            | {
                "DATABASE_URL": self.postgres.url.replace(f":{self.postgres.password}", ""),
                "PGPASSWORD": self.postgres.password,
                "REDIS_URL": self.redis.url,
                "HOSTNAME": socket.gethostname(),
            }
        )
        migrated = self.attempt(*self.services["migrate"]["command"])
        assert migrated.returncode == 0, migrated.stderr

    def up(self):
        self.running = {
            name: self.start(name, self._local(self.services[name]["command"]), is_ready)
            for name, is_ready in _READY.items()
        }
        self.running["web"].wait_until_ready()
        self.wait_until_healthy()

    def passes_health_check(self, name):
        kind, *command = self._local(self.services[name]["healthcheck"]["test"])
        if kind == "CMD-SHELL":
            command = command[0].replace("$$HOSTNAME", self.settings["HOSTNAME"]).split()
        return self.attempt(*command).returncode == 0

    def _local(self, command):
        return [p.replace("8000", str(self.port)).replace("0.0.0.0", "127.0.0.1") for p in command]


class Pc(Installation):
    """The embedded mode, started in the same two steps."""

    def prepare(self, *, durable=True):
        self.ingrade("migrate")

    def up(self):
        self.running = {"web": self.serve()}
        self.wait_until_healthy()


MODES = {"embedded": Pc, "production": Stack}
