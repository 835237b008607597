"""The job that brings a line's results up to date."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from ingrade.audit.chain import breaks
from ingrade.jobs.models import Job
from ingrade.jobs.runner import run
from ingrade.jobs.schedules import queue_due_schedules
from qc.checks import run as checks
from qc.machine_graded import replay as graded
from qc.models import Checkpoint, Result, Sample
from tests.cast import browser_of, has_word, run_jobs
from tests.qc.mill import TWO_LOW, Mill, shift
from tests.qc.test_entry_page import typed


def at_once(*calls):
    barrier = Barrier(len(calls))

    def call(function):
        barrier.wait()
        try:
            return function()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(call, calls))


def test_fault_6_short_samples_leave_gaps_and_never_zeros(mill):
    for number, values in enumerate([["1.40"] * 5, ["1.30"], ["1.30"] * 4]):
        mill.test(shift(number), values)
    mill.test(shift(3), [None], broke=1)

    page = browser_of(mill.cast.operator).get(mill.url)

    assert mill.sums == [50_000] * 4
    assert page.context["chart"].panes[0].series[0].values == [1.4, 1.3, 1.3, None]
    assert page.text.count(">Short sample<") == 4  # three rows, and the latest sample
    assert not has_word(page, "NaN")


def test_fault_6_a_line_whose_checks_fail_says_so_and_stops_no_other(cast, mill, monkeypatch):
    other, read = Mill(cast, "other"), graded.read_stretch

    def read_or_fail(line, *args):
        if line.pk == mill.pk:
            raise ValueError("a fault in this line's data")
        return read(line, *args)

    monkeypatch.setattr(graded, "read_stretch", read_or_fail)
    mill.test(shift(0), check=False)
    other.test(shift(0), TWO_LOW)

    assert (mill.standing.title, other.standing.title) == ("Checks failed", "Suspect")


def test_fault_14_a_job_run_twice_in_turn_gives_one_result_and_one_alert(mill):
    mill.test(shift(0), TWO_LOW, check=False)
    job = Job.objects.waiting().get()

    run(job), run(job)

    assert (Result.objects.count(), len(mill.alerts), mill.alerts[0].notes.count()) == (1, 1, 1)


@pytest.mark.django_db(transaction=True)
def test_fault_14_a_job_run_four_times_at_once_gives_one_result_and_one_alert(mill):
    mill.test(shift(0), TWO_LOW, check=False)

    at_once(*[lambda: checks.check_line(mill.pk)] * 4)

    assert (Result.objects.count(), len(mill.alerts), mill.alerts[0].notes.count()) == (1, 1, 1)


@pytest.mark.django_db(transaction=True)
def test_fault_21_one_form_sent_four_times_at_once_is_one_sample(mill):
    data, clients = typed(), [browser_of(mill.cast.operator) for _ in range(4)]

    answers = at_once(*[lambda c=client: c.post(mill.url, data).url for client in clients])

    assert (Sample.objects.count(), len(set(answers))) == (1, 1)


@pytest.mark.django_db(transaction=True)
def test_writers_and_workers_at_once_lose_nothing(mill):
    def write(first):
        for number in range(first, 12, 3):
            mill.test(shift(number), ["1.44"] * 5)

    at_once(*[lambda first=first: write(first) for first in range(3)])
    run_jobs()

    assert (mill.sums, mill.line.pending) == ([10_000 * n for n in range(1, 13)], False)
    assert list(breaks(mill.cast.company)) == []


def test_fault_16_with_no_worker_the_sample_is_stored_and_pages_say_stale(mill, client):
    mill.test(shift(0))
    mill.test(shift(1), TWO_LOW, check=False)
    operator = browser_of(mill.cast.operator)
    pages = ["/", "/lines/", mill.url, f"{mill.url}history/"]
    assert not any("In control" in operator.get(page).text for page in pages)

    with time_machine.travel(timezone.now() + timedelta(seconds=15)):
        assert all("Checks are stale" in operator.get(page).text for page in pages)
        assert client.get("/healthz").status_code == 503
        run_jobs()
        assert client.get("/healthz").status_code == 200
    assert mill.standing.title == "Suspect"


def test_a_sample_that_arrives_during_the_computing_is_not_missed(mill, monkeypatch):
    mill.test(shift(1), ["1.35"] * 5, check=False)
    read = graded.read_stretch

    def read_then_write(*args):
        stretch = read(*args)
        monkeypatch.undo()
        mill.test(shift(0), ["1.35"] * 5, check=False)
        return stretch

    monkeypatch.setattr(graded, "read_stretch", read_then_write)
    checks.check_line(mill.pk)
    assert mill.line.pending

    run_jobs()
    assert mill.sums == [100_000, 200_000]


def test_a_new_sample_reads_only_itself_however_long_the_history(mill, monkeypatch):
    read, sizes, queries = graded.read_stretch, [], []

    def counting(*args):
        stretch = read(*args)
        sizes.append(len(stretch.samples))
        return stretch

    monkeypatch.setattr(graded, "read_stretch", counting)
    for number in range(12):
        with CaptureQueriesContext(connection) as captured:
            checks.check_line(mill.test(shift(number), check=False).line_id)
        queries.append(len(captured))
    mill.test(shift(8, 5))

    assert sizes == [1] * 12 + [4]
    assert len(set(queries[1:])) == 1


def test_results_of_an_older_method_are_replayed(mill):
    mill.test(shift(0), ["1.40"] * 5)
    Result.objects.update(cusum=0, method_version=0)
    Checkpoint.objects.update(method_version=0)

    queue_due_schedules()
    run_jobs()

    assert mill.sums == [50_000]
