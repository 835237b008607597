"""A plant outgrows its PC, and comes back to it."""

import json
import threading
from zipfile import ZipFile

import pytest
from django.utils import timezone

from tests.processes import Installation
from tests.production import servers
from tests.service import GOOD, Api


def rows_in(path):
    """Without what a backup or a running server adds, and whatever the order of JSON's keys."""

    def parsed(value):
        try:
            return json.loads(value) if value[0] in "[{" else value
        except (TypeError, IndexError, ValueError):
            return value

    with ZipFile(path) as backup:
        return {
            name: sorted(
                json.dumps(list(map(parsed, json.loads(line))), sort_keys=True)
                for line in backup.read(name).splitlines()
            )
            if name.endswith(".jsonl")
            else backup.read(name)
            for name in backup.namelist()
            if name not in ("manifest.json", "tables/backups_backup.jsonl")
        }


def backed_up_under_load(site, path):
    """How many samples the line had before the backup began."""
    site.serve()
    api, stop, answers = Api(site, "operator"), threading.Event(), []
    assert api.post_sample("demo-new", GOOD, timezone.now()).status == 201
    before = api.checked("demo-new")["sample_count"]

    def enter():
        while not stop.wait(0.1):
            answers.append(api.post_sample("demo-new", GOOD, timezone.now()).status)

    entering = threading.Thread(target=enter)
    entering.start()
    try:
        site.ingrade("backup", path)
    finally:
        stop.set()
        entering.join()
    assert set(answers) == {201}
    return before


def test_sqlite_to_postgresql_and_back(tmp_path):
    if not servers.find("initdb"):
        pytest.skip("initdb is not on PATH")
    first, copy, second = (tmp_path / f"{name}.ingrade" for name in ("first", "copy", "second"))
    for name in ("pc", "server", "new-pc"):
        (tmp_path / name).mkdir()

    with Installation(tmp_path / "pc") as pc:
        pc.ingrade("demo")
        on_pc = backed_up_under_load(pc, first)

    with (
        servers.postgres() as postgres,
        Installation(tmp_path / "server", DATABASE_URL=postgres.url, SECRET_KEY="k" * 50) as server,
    ):
        server.ingrade("migrate")
        server.ingrade("restore", first)
        server.ingrade("backup", copy)
        assert rows_in(copy) == rows_in(first)
        assert server.ingrade("verify").endswith("No difference.")
        on_server = backed_up_under_load(server, second)
        assert on_server > on_pc

    with Installation(tmp_path / "new-pc") as pc:
        pc.ingrade("restore", second)
        assert pc.ingrade("verify").endswith("No difference.")
        pc.serve()
        assert Api(pc, "operator").checked("demo-new")["sample_count"] >= on_server
