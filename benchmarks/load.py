"""Many clients at once, each entering a sample and reading its line with no pause."""

import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from http.client import HTTPException

from benchmarks.agency import CLIENTS, Agency
from benchmarks.figures import Figure
from tests.processes import eventually
from tests.service import GOOD

SECONDS = 120


def figures(agency: Agency) -> Iterator[Figure]:
    until, sent, faults = time.monotonic() + SECONDS, [], []

    def client(number: int) -> int:
        plant = number % agency.plants
        api, count = agency.api(f"client-{plant}"), 0
        while time.monotonic() < until:
            code, label = f"line-{plant}-{count % 4}", f"load-{number}-{count}"
            count += 1
            try:
                answer = api.post_sample(code, GOOD, datetime.now(UTC), label)
                assert answer.status == 201, answer.status
                sent.append(label)
                assert api.get(f"lines/{code}").status == 200
                agency.page(f"/lines/{code}/", f"client-{plant}")
            except (AssertionError, HTTPException, OSError) as error:
                faults.append(repr(error))
        return 3 * count

    with ThreadPoolExecutor(CLIENTS) as pool:
        requests = sum(pool.map(client, range(CLIENTS)))
    ended = time.monotonic()
    eventually(lambda: not agency.inside("pending_lines"), 600)
    caught_up = time.monotonic() - ended
    stored, acknowledged = Counter(agency.inside("labels_of", "load-")), Counter(sent)
    lost, doubled = (acknowledged - stored).total(), (stored - acknowledged).total()
    yield Figure(
        f"{CLIENTS} clients for {SECONDS} s",
        f"{requests:,} requests, {len(sent):,} samples: {len(faults)} errors, {lost} lost, "
        f"{doubled} doubled; all checked within {caught_up:.0f} s more",
        "No error, nothing lost or doubled",
        not (faults or lost or doubled),
    )
