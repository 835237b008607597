"""`ingrade watch` against a live server. The folder's clock is the test's."""

from types import SimpleNamespace

import pytest

from ingrade.accounts.actors import Actor
from ingrade.imports.models import Import
from ingrade.jobs.threads import job_threads
from ingrade.setup.actions.tokens import issue_token
from ingrade.watch.command import parser_for, watcher_for
from ingrade.watch.folder import Finished, Folder
from tests.cast import run_jobs
from tests.imports.files import HEADER, labels, rows
from tests.live import serving
from tests.processes import free_port
from tests.tables.files import xlsx

pytestmark = pytest.mark.django_db(transaction=True)


class Pc:
    def __init__(self, tmp_path):
        self.folder, self.port, self.now = tmp_path / "results", free_port(), 0
        self.folder.mkdir()
        self.arguments = [str(self.folder), "--line=west-1650", f"--state={tmp_path}/sent.json"]
        self.arguments.append(f"--server=http://127.0.0.1:{self.port}")

    def start(self):
        self.watcher = watcher_for(parser_for("").parse_args(self.arguments))

    def add(self, name, content):
        with (self.folder / name).open("ab") as file:
            file.write(content.encode() if isinstance(content, str) else content)

    def wait(self, seconds):
        self.watcher.look()
        self.now += seconds
        self.watcher.look()
        run_jobs()
        self.watcher.look()


@pytest.fixture
def pc(mill, tmp_path, monkeypatch):
    monkeypatch.setenv(
        "INGRADE_TOKEN",
        issue_token(Actor.system(), mill.cast.operator.user, "PC", line="west-1650"),
    )
    pc = Pc(tmp_path)
    monkeypatch.setattr("ingrade.watch.folder.time", SimpleNamespace(monotonic=lambda: pc.now))
    pc.start()
    return pc


def test_half_written_files_wait(mill, pc):
    book = xlsx([line.split(",") for line in (HEADER + rows(3)).splitlines()])
    with serving(pc.port):
        pc.add("log.csv", HEADER + rows(0))
        pc.add("~$open.xlsx", "a lock file")
        pc.wait(9)
        assert labels(mill) == []
        pc.wait(1)
        assert labels(mill) == ["s0"]

        pc.add("log.csv", rows(1)[:-5])  # in the middle of its last E
        pc.add("book.xlsx", book[:1000])
        pc.wait(30)
        assert Import.objects.count() == 1
        pc.add("book.xlsx", book[1000:])
        pc.wait(1700)
        assert labels(mill) == ["s0", "s3"]
        pc.add("log.csv", rows(1)[-5:])
        pc.wait(10)
        assert labels(mill) == ["s0", "s1", "s3"]

        for _piece in range(5):  # a machine that adds a row every three minutes
            assert "s4" not in labels(mill)
            pc.add("log.csv", rows(4, values=["1.6"]))
            pc.wait(180)
        pc.add("log.csv", rows(5, values=["1.6"] * 2))
        pc.wait(1799)
        assert "s5" not in labels(mill)
        pc.wait(1)

    assert [s.pieces.count() for s in mill.line.samples.in_order()] == [5, 5, 5, 5, 2]
    assert pc.watcher.refused == 0


def test_a_row_that_lacks_cells_is_cut_but_a_footer_or_a_whole_row_is_not(tmp_path):
    def is_cut(last):
        content = f"time;moe;broke\r\n08:00;1,65;no\r\n{last}".encode("utf-16")
        return Folder(tmp_path, [], 10).is_cut(Finished(tmp_path / "log.csv", []), content)

    assert all(map(is_cut, ["08:05;1,6", "08:05;1,62;"]))
    assert not any(map(is_cut, ["08:05;1,62;no", "Mean;1,65", "END"]))


def test_an_outage_a_restart_and_a_bad_file_lose_and_double_nothing(mill, pc, capsys):
    pc.add("a.csv", HEADER + rows(0))
    pc.add("bad.csv", HEADER + rows(1).replace("no", "maybe", 1))
    pc.wait(10)
    assert capsys.readouterr().err.count("The server can't be reached") == 1

    with serving(pc.port):
        pc.watcher.look()  # sent, and the answer is never collected
    pc.start()
    with serving(pc.port):
        pc.wait(10)
        assert "row 2, column broke" in capsys.readouterr().err
        sent = Import.objects.count()
        pc.start()
        pc.wait(10)
        assert (labels(mill), Import.objects.count()) == (["s0"], sent)

        (pc.folder / "bad.csv").write_text(HEADER + rows(1))
        pc.wait(10)
    assert labels(mill) == ["s0", "s1"]


def test_the_command_ends_with_what_happened(mill, pc, ingrade, monkeypatch):
    def once(*more):
        return ingrade("watch", *pc.arguments, "--once", "--quiet=0", *more)

    pc.add("a.csv", HEADER.replace("moe", "Stiff") + rows(0))
    assert once().code == 1
    with job_threads(), serving(pc.port):
        assert "stored 1 samples" in once("--column", "moe=Stiff").out
        pc.add("b.csv", "nothing\n")
        assert once().code == 2
        assert "no line 'other'" in once("--line=other").err
        monkeypatch.setenv("INGRADE_TOKEN", "revoked")
        assert "doesn't accept the token" in once().err
    assert labels(mill) == ["s0"]
