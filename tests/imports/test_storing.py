"""A file is written in many transactions, and counts from the last one on."""

import io
import random
import sys

import pytest
from django.db import connection

from ingrade import progress
from ingrade.imports import work
from ingrade.imports.models import Import
from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.runner import drain
from ingrade.standards import InputError
from ingrade.tables import ReadOptions
from qc.actions import imports, revisions
from qc.entries import checked
from qc.files.checking import entry_of
from qc.models import Piece, Sample
from tests.cast import api_of, browser_of, run_jobs
from tests.imports.files import HEADER, labels, load, rows
from tests.imports.pages import upload
from tests.qc.mill import TWO_LOW, Mill, shift
from tests.scl.plant import as_csv
from tests.tables.test_properties import damage


@pytest.fixture
def between_chunks(monkeypatch):
    """Do something once, when one sample of a file has been written."""

    def arrange(act):
        write, acts = imports.write_samples, [act]

        def write_and_act(*args):
            sealed = write(*args)
            if acts:
                acts.pop()()
            return sealed

        monkeypatch.setattr(imports, "_CHUNK", 5)
        monkeypatch.setattr(imports, "write_samples", write_and_act)

    return arrange


def test_a_shift_gets_its_verdict_in_mid_import_and_sees_none_of_the_file(mill, between_chunks):
    depth, seen = len(connection.atomic_blocks), {}
    operator = browser_of(mill.cast.operator)

    def meanwhile():
        seen["stored"] = (Piece.objects.count(), len(connection.atomic_blocks))
        mill.test(shift(9), label="typed")
        seen["verdict"] = (mill.standing.title, mill.line.sample_count, mill.alerts)
        pages = (
            mill.url,
            f"{mill.url}history/?first=2025-01-01",
            f"/exports/samples/{mill.pk}.csv",
        )
        seen["pages"] = [operator.get(page).text.count("unseen") for page in pages]
        seen["own"] = operator.get(
            Sample.objects.get(label="unseen0").get_absolute_url()
        ).status_code

    between_chunks(meanwhile)
    load(mill, HEADER + rows(0, 1, values=TWO_LOW).replace("s", "unseen"))
    run_jobs()

    assert seen == {
        "stored": (5, depth),
        "verdict": ("In control", 1, []),
        "pages": [0, 0, 0],
        "own": 404,
    }
    assert (labels(mill), mill.line.status) == (["unseen0", "unseen1", "typed"], "suspect")


def test_a_long_replay_stays_off_the_verdicts_queue(mill, monkeypatch):
    monkeypatch.setattr(revisions, "LONG_REPLAY", 2)
    other = Mill(mill.cast, "west-2")
    load(mill, HEADER + rows(0, 1, 2))
    mill.test(shift(3), check=False)
    other.test(shift(3), check=False)

    drain(Queue.VERDICTS)
    assert (mill.line.pending, other.line.pending) == (True, False)
    drain(Queue.SLOW)
    assert len(mill.sums) == 4


def test_two_imports_at_once_store_what_they_share_once(mill, between_chunks, ingrade):
    between_chunks(lambda: load(mill, HEADER + rows(1, 2)))

    upload(api_of(mill.cast.operator), HEADER + rows(0, 1))
    run_jobs()

    assert (labels(mill), mill.line.sample_count) == (["s0", "s1", "s2"], 3)
    assert (Import.objects.get().outcome["new"], ingrade("verify").code) == (1, 0)


def test_a_job_that_dies_is_run_again_and_one_delivered_twice_adds_nothing(mill, between_chunks):
    def die():
        raise OSError("disk full")

    between_chunks(die)
    upload(api_of(mill.cast.operator), HEADER + rows(0, 1))
    run_jobs()
    found = Import.objects.get()
    assert (found.state, labels(mill)) == ("storing", [])
    assert "disk full" in Job.objects.waiting().get(kind="imports.work").error

    for _ in range(2):
        work.run(found.pk, found.edition)

    assert (Import.objects.get().state, labels(mill)) == ("stored", ["s0", "s1"])


def test_a_command_that_was_stopped_says_so(mill, between_chunks, ingrade, tmp_path):
    def stop():
        raise OSError("stopped")

    between_chunks(stop)
    (tmp_path / "a.csv").write_text(HEADER + rows(0, 1))
    with pytest.raises(OSError, match="stopped"):
        ingrade("import", tmp_path / "a.csv", "--line", "west-1650")

    page = browser_of(mill.cast.operator).get(Import.objects.get().get_absolute_url())
    assert "has not finished" in page.text


def test_progress_goes_to_a_terminal_and_not_to_a_log(mill, ingrade, tmp_path, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    def run(*numbers):
        (tmp_path / "a.csv").write_text(HEADER + rows(*numbers))
        return ingrade("import", tmp_path / "a.csv", "--line", "west-1650")

    monkeypatch.setattr(progress, "_EVERY", 0)
    assert "Storing" not in run(0).err
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    run(1, 2)

    assert "Storing: 10 of 10 rows" in terminal.getvalue()


MSR = (
    b"sample,tested_at,piece,load (lbf),deflection (in),broke,mc,mode,purpose,lot,note\n"
    b"1,2025-01-06 08:00,1,540,0.41,no,12,bending,routine,A1,\n"
    b"1,2025-01-06 08:00,2,540,0.44,yes,13,,,A2,knot\n"
    b"2,2025-01-06 20:00,1,9000,,no,,tension,retest,A2,\n"
)


def test_a_damaged_file_is_refused_or_gives_samples_that_could_be_typed(mill, lvl):
    """Files are screened by columns, so this is also a check of the screens."""
    dice, ends = random.Random(9), set()
    for line, whole in ((mill.line, MSR), (lvl.line, as_csv({0: [9500, 9600], 1: [9700]}))):
        for content in (damage(whole, dice) for _ in range(60)):
            try:
                file = line.kind.read_file(line, content, "a.csv", ReadOptions(time_zone="UTC"))
            except InputError:
                ends.add((line.code, "refused"))
                continue
            for sample in file.samples:
                checked(entry_of(sample), line, line.version_at(sample.tested_at))
            ends.add((line.code, "read"))
    assert len(ends) == 4
