"""InGrade installed outside the checkout. These download its dependencies."""

import re
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.processes import ROOT, Installation, Process, clean_environment, free_port
from tests.service import Visitor, passwords_in

pytestmark = pytest.mark.package
PACKAGES = ("config/", "derivation/", "ingrade/", "monitoring/", "qc/")


def call(*command, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def files():
    """The project's files as they stand, committed or not."""
    names = call("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    return [name for name in names.split("\0") if (ROOT / name).is_file()]


@pytest.fixture
def checkout(files, tmp_path):
    folder = tmp_path / "a checkout"
    for name in files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    return folder


def wheel(checkout, files):
    """Built by way of the source archive."""
    pytest.importorskip("build", reason="build is not installed")
    call(sys.executable, "-m", "build", checkout)
    [built] = (checkout / "dist").glob("*.whl")
    with zipfile.ZipFile(built) as archive:
        inside = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert inside == {name for name in files if name.startswith(PACKAGES)}
    return built


def git_url(checkout, files):
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Test"]):
        call("git", *command, cwd=checkout)
    return f"git+{checkout.as_uri()}"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """One environment, so that the dependencies are fetched once."""
    folder = tmp_path_factory.mktemp("env")
    venv.create(folder, with_pip=True, symlinks=True)  # as `python -m venv` does
    return folder / "bin"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_ingrade_serves_its_pages(source, programs, checkout, files, tmp_path):
    call(programs / "pip", "uninstall", "--yes", "ingrade")
    pins = ["--constraint", ROOT / "requirements.txt"]
    call(programs / "pip", "install", "--no-compile", *pins, source(checkout, files))
    shutil.rmtree(checkout)

    with Installation(tmp_path, programs) as site:
        site.settings.pop("PYTHONPATH", None)
        passwords = passwords_in(site.ingrade("demo"))
        site.serve()
        page = Visitor(site).log_in("operator", passwords["operator"]).get("/lines/demo-1650/")
        assert "Store the sample" in page.text
        assets = re.findall(r'"(/static/[^"]+)"', page.text)
        assert {Path(asset).suffix for asset in assets} >= {".css", ".js", ".svg"}
        assert {site.request("GET", asset).status for asset in assets} == {200}
        assert site.request("GET", "/api/v1/openapi.json").status == 200
        site.ingrade("report", "--line", "demo-2100", "--output", "line.pdf")
        assert "demo-2100" in PdfReader(tmp_path / "line.pdf").pages[0].extract_text()


def test_run_serves_the_demo_and_leaves_real_data_alone(checkout, tmp_path):
    port, real = free_port(), tmp_path / "real"
    command = [checkout / "run", "--port", port]
    # Either of these would stop the start if it were used.
    settings = clean_environment() | {"DATABASE_URL": "unusable", "REDIS_URL": "unusable"}
    options = {"is_ready": "InGrade is at", "cwd": tmp_path, "env": settings}
    with Process(command, tmp_path / "run.log", **options) as run:
        passwords = passwords_in(run.wait_until_ready(seconds=600).output)
        assert passwords.keys() >= {"operator", "manager", "inspector", "outsider", "admin"}
        assert "Installing" in run.output
        run.restart()
        assert passwords_in(run.output) == passwords
        assert "Installing" not in run.output
        site = Installation(tmp_path)
        site.port = port
        assert "demo-new" in Visitor(site).log_in("manager", passwords["manager"]).get("/").text
    assert (checkout / ".demo/ingrade.sqlite3").exists()

    settings = clean_environment() | {"INGRADE_DATA": str(real)}
    call(checkout / ".venv/bin/ingrade", "migrate", env=settings)
    before = (real / "ingrade.sqlite3").read_bytes()
    refused = subprocess.run([*map(str, command)], env=settings, capture_output=True, timeout=120)
    assert refused.returncode == 2
    assert b"was left alone" in refused.stderr
    assert (real / "ingrade.sqlite3").read_bytes() == before
