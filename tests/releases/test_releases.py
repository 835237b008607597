"""What each release stored must open, whole. The folders here are never edited."""

import json
import lzma
from pathlib import Path
from zipfile import ZipFile

import pytest

from ingrade import __version__
from tests.processes import Installation

RELEASES = sorted(each.parent for each in Path(__file__).parent.glob("*/facts.json"))
ARCHIVES = [archive for release in RELEASES for archive in sorted(release.glob("*.zip"))]


def test_this_version_has_its_files():
    assert __version__ in [release.name for release in RELEASES], "run: python -m tests.releases"


@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_an_archive_still_verifies(archive, ingrade):
    verified = ingrade("verify", archive)
    assert (verified.code, "Not recomputed" in verified.out) == (0, False), verified.out


def upgraded(site, release):
    data = site.folder / "data"
    (data / "files").mkdir(parents=True)
    packed = (release / "ingrade.sqlite3.xz").read_bytes()
    (data / "ingrade.sqlite3").write_bytes(lzma.decompress(packed))
    # The kept files are in the backup too, so they are stored once.
    with ZipFile(release / "demo.ingrade") as backup:
        for name in backup.namelist():
            if name.startswith("files/"):
                digest = name.removeprefix("files/")
                (folder := data / "files" / digest[:2]).mkdir(exist_ok=True)
                (folder / digest).write_bytes(backup.read(name))
    site.ingrade("migrate")


def restored(site, release):
    site.ingrade("restore", release / "demo.ingrade")


@pytest.mark.slow
@pytest.mark.parametrize("opened", [upgraded, restored])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_database_and_a_backup_still_open_whole(release, opened, tmp_path):
    with Installation(tmp_path) as site:
        opened(site, release)

        stored = json.loads((release / "facts.json").read_text())
        assert site.call("tests.releases.inside.facts").items() >= stored.items()
        assert site.ingrade("verify").endswith("No difference.")
        assert set(site.call("tests.releases.inside.statuses_of_pages")) == {200}
