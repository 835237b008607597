"""The manual's examples, word for word but for the server's address."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from ingrade.jobs.threads import job_threads
from tests.api.tour import Caller, operations
from tests.live import serving
from tests.processes import ROOT
from tests.qc.mill import Mill

MANUAL = (ROOT / "docs/api.md").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("sh")), reason="needs curl and sh")
@pytest.mark.django_db(transaction=True)
def test_the_examples_run_twice_and_store_once(tour, tmp_path):
    mill = Mill(tour.cast, "demo-new")
    token = Caller(tour, tour.cast.operator, line="demo-new").token
    settings = {"TOKEN": token, "PATH": os.environ["PATH"]}
    programs = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}
    examples = re.findall(r"```(sh|python)\n(.*?)```", MANUAL, re.DOTALL)

    with job_threads(), serving() as address:

        def run(language, text):
            command = [*programs[language], text.replace("http://127.0.0.1:8000", address)]
            options = {"env": settings, "cwd": tmp_path, "timeout": 90}
            done = subprocess.run(command, capture_output=True, text=True, **options)
            assert done.returncode == 0, done.stdout + done.stderr
            return done.stdout

        first, again = ([run(*example) for example in examples] for _ in range(2))

    stored, listed, printed = first
    assert json.loads(stored) == json.loads(again[0])
    assert [each["id"] for each in json.loads(listed)["items"]] == [json.loads(stored)["id"]]
    assert printed == again[2]
    assert f"```text\n{printed}```" in MANUAL
    assert mill.line.sample_count == 2


def test_every_route_that_the_manual_names_exists():
    routes = {(method, re.sub(r"{\w+}", "{}", path)) for method, path in operations().values()}
    named = re.findall(r"`(GET|POST|PATCH|DELETE) (/[^`?]+)", MANUAL)
    assert len(named) > 50
    for method, path in named:
        assert path == "/healthz" or (method, re.sub(r"{\w+}", "{}", f"/api/v1{path}")) in routes
