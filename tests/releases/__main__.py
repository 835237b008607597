"""Keep what this version stores, for every later one to open: python -m tests.releases"""

import json
import lzma
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from ingrade import __version__
from tests.processes import Installation

kept = Path(__file__).parent / __version__
kept.mkdir()  # a release's own files are never made again
with tempfile.TemporaryDirectory() as folder, Installation(Path(folder)) as site:
    site.ingrade("demo")
    site.call("tests.releases.inside.export_archives", str(kept))
    (kept / "facts.json").write_text(json.dumps(site.call("tests.releases.inside.facts"), indent=1))
    with closing(sqlite3.connect(site.folder / "data/ingrade.sqlite3")) as database:
        database.execute("VACUUM INTO ?", [f"{folder}/compact"])
    (kept / "ingrade.sqlite3.xz").write_bytes(lzma.compress(Path(folder, "compact").read_bytes()))
    site.ingrade("backup", kept / "demo.ingrade")  # last, as the database notes its path
