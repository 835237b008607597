"""Real processes, started on private ports and always stopped."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parent.parent
# Nothing of the developer's own installation may reach a test's processes.
_SETTINGS = (
    "DJANGO_",
    "INGRADE_",
    "DATABASE_",
    "REDIS_",
    "EMAIL_",
    "SECRET_",
    "CELERY_",
    "PG",
    "PUBLIC_URL",
    "TRUSTED_PROXY",
    "OIDC_",
    "LOG_",
    "METRICS_",
)
_MODULES = {"ingrade": [str(ROOT / "manage.py")], "celery": ["-m", "celery"], "python": []}
_CALL = """
import json, django.utils.module_loading as modules
name, args = json.loads(%r)
print(json.dumps(modules.import_string(name)(*args)))
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(check, seconds=90):
    """The first true value of `check`. The limit only ends a wait that has failed."""
    deadline = time.monotonic() + seconds
    while not (value := check()):
        assert time.monotonic() < deadline, f"Still {value!r} after {seconds} s"
        time.sleep(0.05)
    return value


def clean_environment():
    return {name: value for name, value in os.environ.items() if not name.startswith(_SETTINGS)}


class Process:
    """A server that can be stopped and started again. Its output goes to `log`."""

    def __init__(self, command, log, *, is_ready, stop_signal=signal.SIGTERM, **options):
        self.command, self.log, self.options = [str(part) for part in command], log, options
        self.is_ready, self.stop_signal = is_ready, stop_signal

    @property
    def output(self):
        """Since the last start."""
        return self.log.read_text(errors="replace")

    def start(self):
        with self.log.open("wb") as log:
            self.child = subprocess.Popen(
                self.command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **self.options
            )

    def wait_until_ready(self, seconds=90):
        eventually(lambda: self.child.poll() is not None or self.is_ready in self.output, seconds)
        assert self.child.poll() is None, self.output
        return self

    def restart(self):
        self.stop()
        self.start()
        self.wait_until_ready()

    def stop(self):
        self.child.send_signal(self.stop_signal)
        try:
            return self.child.wait(20)
        except subprocess.TimeoutExpired:
            return self.kill()

    def family(self):
        """The process, and all that it has started."""
        with suppress(psutil.NoSuchProcess):
            if self.child.poll() is None:
                parent = psutil.Process(self.child.pid)
                return [parent, *parent.children(recursive=True)]
        return []

    def kill(self):
        for member in self.family():
            with suppress(psutil.NoSuchProcess):
                member.kill()
        return self.child.wait()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()
        if error[0] or "pytest" in sys.modules:  # which shows it on a failure
            print(f"--- {self.log.name}\n{self.output[-3000:]}", file=sys.stderr)


@dataclass
class Answer:
    status: int
    text: str
    headers: object

    @property
    def json(self):
        return json.loads(self.text)


class Installation(ExitStack):
    """InGrade as an administrator has it: a data folder, settings, commands and a port."""

    def __init__(self, folder, programs=None, **settings):
        super().__init__()
        self.folder, self.programs, self.port = folder, programs, free_port()
        self.settings = clean_environment() | {"INGRADE_DATA": str(folder / "data")} | settings
        if programs is None:
            self.settings["PYTHONPATH"] = str(ROOT)

    def command(self, program, *args):
        if self.programs:
            return [shutil.which(program, path=self.programs), *map(str, args)]
        return [sys.executable, *_MODULES[program], *map(str, args)]

    def attempt(self, *command, seconds=180):
        options = {"env": self.settings, "cwd": self.folder, "timeout": seconds}
        return subprocess.run(self.command(*command), capture_output=True, text=True, **options)

    def ingrade(self, *args, **options):
        done = self.attempt("ingrade", *args, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.strip()

    def call(self, function, *args):
        """Run a function, by its dotted name, on this installation's database. JSON in and out."""
        given = json.dumps([function, args])
        return json.loads(self.ingrade("shell", "--no-imports", "-c", _CALL % given, seconds=3600))

    def wait_until_healthy(self):
        eventually(lambda: self.request("GET", "/healthz").status == 200)

    def start(self, name, command, is_ready):
        log, options = self.folder / f"{name}.log", {"env": self.settings, "cwd": self.folder}
        process = Process(self.command(*command), log, is_ready=is_ready, **options)
        return self.enter_context(process)

    def serve(self):
        command = ["ingrade", "serve", "--port", self.port]
        return self.start("web", command, "InGrade is at").wait_until_ready()

    def request(self, method, path, body=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=30)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            return Answer(response.status, response.read().decode(), response.headers)
        finally:
            connection.close()
