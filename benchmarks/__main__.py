"""Measure InGrade on simulated data, on Linux, and print the tables of docs/speed.md.

Every server is a throwaway one on loopback. Exits 1 if a target is missed.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from benchmarks import entry, library, load, pages, workers
from benchmarks.agency import Agency
from benchmarks.figures import Figure
from benchmarks.simulated import long_history
from tests.processes import eventually
from tests.production.stack import MODES


def service(mode: str, folder: Path, plants: int, sizes: list[int]) -> Iterator[Figure]:
    with MODES[mode](folder) as site:
        site.prepare(durable=True)
        agency = Agency(site, plants, sizes)
        site.up()
        # The first sweeps meet every line as new, which a running service never does.
        eventually(lambda: not agency.inside("waiting_jobs"), 600)
        yield from entry.figures(agency)
        yield from pages.figures(agency)
        if mode == "production":
            yield from workers.figures(agency)
        size, pieces = agency.inside("storage")
        yield Figure(f"The database, with {pieces:,} pieces", f"{size / pieces:.0f} bytes a piece")
        yield from load.figures(agency)
        grown, more = agency.inside("storage")
        each = (grown - size) / (more - pieces)
        yield Figure("Its growth as those clients entered samples", f"{each:.0f} bytes a piece")


def imports(mode: str, folder: Path, sizes: list[int]) -> Iterator[Figure]:
    with MODES[mode](folder) as site:
        site.prepare(durable=True)
        site.call("tests.faults.inside.open_lines", [f"long-{size}" for size in sizes])
        for size in sizes:
            (file := folder / "tests.csv").write_bytes(long_history(size))
            taken, bare, peak = site.call("benchmarks.imports.measure", str(file), f"long-{size}")
            yield Figure(
                f"Import of {size:,} rows, until stored",
                f"{taken:.1f} s against {bare:.1f} s: {taken / bare:.1f} times; {peak:.0f} MB",
                "At most 4 times a bare write; under 500 MB",
                taken / bare <= 4 and peak < 500,
            )


def show(title: str, *parts: Iterable[Figure]) -> bool:
    print(f"\n### {title}\n\n| Work | Target | Measured |\n|---|---|---|", flush=True)
    are_met = True
    for part in parts:
        for figure in part:
            print(figure, flush=True)
            are_met &= figure.is_met
    return are_met


def main() -> None:
    every = ["library", *MODES]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", choices=every, nargs="+", default=every)
    parser.add_argument("--pieces", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--plants", type=int, default=200)
    args, met = parser.parse_args(), []
    for name in args.only:
        with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
            if name == "library":
                met.append(show("Calculations", library.figures(Path(first))))
            else:
                served = service(name, Path(first), args.plants, args.pieces)
                met.append(show(name.title(), served, imports(name, Path(second), args.pieces)))
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
