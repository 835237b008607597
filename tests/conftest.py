import gc
import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from django.db import connection, connections
from django.db.models.signals import post_migrate
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from config.cli import main

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("seeded")
# Hypothesis also draws on constants in whatever modules are loaded, which would make a seeded
# test depend on the tests that ran before it.
providers._get_local_constants = lambda: providers._local_constants
# Django's permissions are never read, and making them again is most of the cost of a flush.
post_migrate.disconnect(dispatch_uid="django.contrib.auth.management.create_permissions")
gc.set_threshold(50_000)  # at Python's 700, collecting takes a tenth of the run


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session")
def reference():
    """The folder of real lumber tests and published values, which the project doesn't hold."""
    folder = os.environ.get("INGRADE_REFERENCE_DATA")
    if not folder:
        pytest.skip("INGRADE_REFERENCE_DATA is not set")
    return Path(folder).resolve()


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def ingrade(capsys, monkeypatch):
    """Run the `ingrade` command in this process."""
    monkeypatch.setattr(connections, "close_all", lambda: None)  # it would end the test's database

    def run(*args):
        capsys.readouterr()
        try:
            main([str(arg) for arg in args])
            code = 0
        except SystemExit as stop:
            code = stop.code
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def cast(db):
    from tests.cast import Cast

    return Cast()


@pytest.fixture
def smtp(settings):
    """Turns mail on, with a real server. `run_jobs()` sends, and `smtp.mails` is what arrived."""
    from ingrade.mail.server import parse
    from tests.smtp import MailServer

    with MailServer() as server:
        settings.MAIL_SERVER = parse(server.url)
        settings.PUBLIC_URL = "https://qc.example.org"
        yield server


@pytest.fixture(scope="session", autouse=True)
def _flush_past_the_guards():
    """The flush after a transactional test must delete facts. It reinstalls the triggers itself."""
    from ingrade.facts import guards

    operations = type(connection.ops)
    flush = operations.execute_sql_flush

    def lift_and_flush(self, statements):
        guards.lift(self.connection)
        flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "execute_sql_flush", lift_and_flush)
        yield
