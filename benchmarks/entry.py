"""From a sample to its verdict: alone, beside slow work, and after a long history."""

import time
from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.agency import Agency
from benchmarks.figures import Figure, latency
from benchmarks.simulated import PIECES, long_history

_SAMPLES = 100


def figures(agency: Agency) -> Iterator[Figure]:
    stored, judged = zip(*(agency.enter("short") for _ in range(_SAMPLES)), strict=True)
    yield latency("A sample stored", stored, 0.15)
    yield latency("Its verdict visible", judged, 1)
    for size in agency.sizes:
        yield from _during_import(agency, size)
        yield _with_history(agency, size)
    yield _during_derivations(agency)


def _enter_until(agency: Agency, is_done: Callable[[], bool]) -> list[float]:
    times = []
    while not is_done():
        times.append(agency.enter("short")[1])
        time.sleep(0.25)
    return times


def _during_import(agency: Agency, size: int) -> Iterator[Figure]:
    api, code = agency.api(), f"long-{size}"
    content = long_history(size)
    start = time.perf_counter()
    number = api.post_file(f"lines/{code}/imports", content).json["id"]

    def is_checked() -> bool:
        state = api.get(f"imports/{number}").json["state"]
        assert state != "faulty"
        return state == "stored" and not api.get(f"lines/{code}").json["pending"]

    times = _enter_until(agency, is_checked)
    yield Figure(
        f"{size:,} rows uploaded, stored and checked", f"{time.perf_counter() - start:.0f} s"
    )
    yield latency("Another line's verdict meanwhile", times, 1)


def _with_history(agency: Agency, size: int) -> Figure:
    # In turn, so that both meet the same noise.
    pairs = [[agency.enter(code)[1] for code in ("short", f"long-{size}")] for _ in range(_SAMPLES)]
    short, long = np.mean(pairs, axis=0)
    return Figure(
        f"A verdict with {size:,} pieces of history",
        f"{long / short:.2f} times",
        "At most 1.2 times that with 1,000",
        bool(long / short <= 1.2),
    )


def _during_derivations(agency: Agency) -> Figure:
    agency.inside("queue_derivations", 4)
    api = agency.api("inspector")

    def are_computed() -> bool:
        return all(each["state"] != "running" for each in api.get("derivations").json["items"])

    times = _enter_until(agency, are_computed)
    return latency(f"A verdict during derivations of {PIECES:,} pieces", times, 1)
