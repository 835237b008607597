"""Throwaway PostgreSQL and Redis servers on private ports.

`python -m tests.production.servers pytest` runs a command with INGRADE_TEST_DATABASE_URL set.
"""

import os
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.processes import Process, clean_environment, free_port


def find(program):
    """Debian keeps PostgreSQL's server off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{program}"))
    return shutil.which(program) or (debian[-1] if debian else None)


@contextmanager
def postgres(*, durable=False):
    """Gives the process, with its `url`. Unless `durable`, a commit doesn't wait for the disk."""
    with tempfile.TemporaryDirectory(prefix="ingrade-postgres-") as name:
        folder, port, password = Path(name), free_port(), secrets.token_hex(16)
        options = {"cwd": folder, "env": clean_environment()}
        (folder / "password").write_text(password)
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            options["user"] = "nobody"
            for path in (folder, folder / "password"):
                shutil.chown(path, "nobody")
        programs = Path(find("initdb")).resolve().parent
        access = ["--username=ingrade", "--pwfile=password", "--auth=scram-sha-256"]
        initdb = [programs / "initdb", "data", "--no-sync", "--encoding=UTF8", "--locale=C.UTF-8"]
        subprocess.run([*initdb, *access], check=True, stdout=subprocess.DEVNULL, **options)
        address = ["-k", "", "-h", "127.0.0.1", "-p", port]
        server = Process(
            [programs / "postgres", "-D", "data", "-c", f"fsync={durable}", *address],
            folder / "postgres.log",
            is_ready="ready to accept connections",
            stop_signal=signal.SIGINT,
            **options,
        )
        server.password = password
        server.url = f"postgres://ingrade:{password}@127.0.0.1:{port}/postgres"
        server.start()
        try:
            yield server.wait_until_ready()
        finally:
            server.stop()


@contextmanager
def redis(folder, command=("redis-server", "--save", "")):
    """Gives the process, with its `url`."""
    port = free_port()
    command = [*command, "--bind", "127.0.0.1", "--port", port]
    server = Process(command, folder / "redis.log", is_ready="Ready to accept", cwd=folder)
    server.url = f"redis://127.0.0.1:{port}/0"
    with server:
        yield server.wait_until_ready()


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with postgres() as database:
        settings = os.environ | {"INGRADE_TEST_DATABASE_URL": database.url}
        sys.exit(subprocess.call(sys.argv[1:], env=settings))
