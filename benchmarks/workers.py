"""Two Celery workers on one backlog."""

import time
from collections.abc import Iterator
from datetime import UTC, datetime

import psycopg

from benchmarks.agency import CLIENTS, Agency
from benchmarks.figures import Figure
from tests.processes import Process, eventually
from tests.service import GOOD

_WAITING = "SELECT count(*) FROM jobs_job WHERE queue = 'verdicts' AND done_at IS NULL"


def figures(agency: Agency) -> Iterator[Figure]:
    site = agency.site
    site.running["verdicts"].stop()
    command = "celery -A config worker -Q verdicts -c 1 -l info --without-mingle --without-gossip"
    pair = [site.start(name, [*command.split(), "-n", name], "ready") for name in ("one", "two")]
    for worker in pair:
        worker.wait_until_ready()
    _drain(agency, pair, pair)  # so that both have made their imports
    lines, alone, _ = _drain(agency, pair, pair[:1])
    _, together, shares = _drain(agency, pair, pair)
    for worker in pair:
        worker.stop()
    site.running["verdicts"].restart()
    yield Figure(
        f"A backlog on {lines} lines",
        f"One worker {alone:.1f} s; two {together:.1f} s, with {shares[0]:.0%} and "
        f"{shares[1]:.0%} of the processor time",
        "Two workers share it",
        together < alone and min(shares) > 0.3,
    )


def _drain(
    agency: Agency, pair: list[Process], working: list[Process]
) -> tuple[int, float, list[float]]:
    for worker in pair:
        for member in worker.family():
            member.suspend()
    try:
        lines = _pile_up(agency)
        before = [_processor_time(worker) for worker in pair]
        with psycopg.connect(agency.site.postgres.url, autocommit=True) as database:
            start = time.perf_counter()
            _resume(working)
            eventually(lambda: database.execute(_WAITING).fetchone() == (0,), 600)
            taken = time.perf_counter() - start
        used = [_processor_time(worker) - at for worker, at in zip(pair, before, strict=True)]
    finally:
        _resume(pair)
    return lines, taken, [each / sum(used) for each in used]


def _pile_up(agency: Agency) -> int:
    plants = min(CLIENTS, agency.plants)
    for plant in range(plants):
        api = agency.api(f"client-{plant}")
        for place in range(4):
            assert api.post_sample(f"line-{plant}-{place}", GOOD, datetime.now(UTC)).status == 201
    return 4 * plants


def _resume(workers: list[Process]) -> None:
    for worker in workers:
        for member in worker.family():
            member.resume()


def _processor_time(worker: Process) -> float:
    return sum(sum(member.cpu_times()[:2]) for member in worker.family())
