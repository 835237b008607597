import re
import socket

import pytest
from django.utils import timezone

from tests.processes import Installation
from tests.service import FAILING, Api, Visitor, check_the_real_shifts, passwords_in


@pytest.fixture
def site(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation


@pytest.mark.slow
def test_an_empty_folder_gives_a_link_that_works_once(site):
    web = site.serve()
    assert site.request("GET", "/healthz").status == 200
    [link] = re.findall(rf"http://127.0.0.1:{site.port}(/welcome/\S+)", web.output)

    first = Visitor(site)
    assert first.submit(link, username="first", password="spruce-pine-fir").status == 302
    assert "Add an agency" in first.get("/setup/").text
    assert Visitor(site).get(link).status == 404

    assert web.stop() == 0
    web.restart()
    assert "/welcome/" not in web.output
    assert first.get("/setup/").status == 200  # the secret key was kept


@pytest.mark.slow
def test_the_demo_takes_real_shifts_and_survives_a_kill(site, reference):
    passwords = passwords_in(site.ingrade("demo"))
    web = site.serve()
    check_the_real_shifts(site, reference)
    page = Visitor(site).log_in("operator", passwords["operator"]).get("/lines/demo-new/")
    assert "<h2>Suspect</h2>" in page.text

    outsider = Api(site, "outsider")
    before = outsider.checked("demo-east")
    assert outsider.post_sample("demo-east", FAILING, timezone.now()).status == 201
    after = outsider.checked("demo-east")
    assert (before["status"], after["status"]) == ("in_control", "suspect")
    assert after["sample_count"] == before["sample_count"] + 1

    web.kill()
    web.restart()
    assert outsider.checked("demo-east") == after


def test_a_port_in_use_is_named_before_the_database_is_touched(site):
    with socket.create_server(("127.0.0.1", site.port)):
        done = site.attempt("ingrade", "serve", "--port", site.port)
    assert done.returncode == 2
    assert done.stderr.startswith(f"Error: Can't listen on 127.0.0.1 port {site.port}")
    assert not (site.folder / "data/ingrade.sqlite3").exists()


@pytest.mark.parametrize(
    ("name", "value"),
    [("DATABASE_URL", "sqlite:///hidden"), ("DATABASE_URL", "hidden"), ("REDIS_URL", "hidden:1")],
)
def test_a_bad_address_is_named_and_not_echoed(site, name, value):
    site.settings[name] = value
    done = site.attempt("ingrade", "serve", "--port", site.port)
    assert done.returncode == 2
    assert done.stderr.startswith(f"Error: {name} must look like")
    assert "hidden" not in done.stderr


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [("ingrade.sqlite3", "damaged" * 99, "not a database"), ("secret-key", "", "is empty")],
    ids=["database", "key"],
)
def test_a_damaged_data_folder_is_named_with_no_traceback(site, file, text, cause):
    (site.folder / "data").mkdir()
    (site.folder / "data" / file).write_text(text)
    done = site.attempt("ingrade", "verify")
    assert done.returncode != 0
    assert done.stderr.startswith("Error: ")
    assert cause in done.stderr


def test_help_for_an_unknown_command_is_bad_input(ingrade):
    assert ingrade("help", "nope").code == 2


def test_a_name_that_is_not_allowed_gets_a_page_that_says_so(client):
    page = client.get("/", headers={"Host": "qc-pc:8000"})
    assert (page.status_code, "ALLOWED_HOSTS" in page.text) == (400, True)
