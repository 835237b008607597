"""NONPAR (GTR-126 E.5)."""

import argparse
import math
from pathlib import Path

from derivation.commands import common
from derivation.commands.fpl.records import Record, fixed, read_lines
from ingrade.console import Output, columns
from ingrade.standards import InputError
from ingrade.standards.statistics import (
    OrderStatistic,
    nonparametric_limit,
    percentile,
    percentile_interval,
)
from ingrade.standards.statistics.percentiles import interval_ranks, percentile_rank
from ingrade.standards.statistics.tolerance import fractional_rank

_LEVELS = (0.95, 0.75)
_HEADER = ["%", "N", "Estimate", "95% limit", "75% limit", "95% interval", "75% interval"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    given = parser.add_mutually_exclusive_group(required=True)
    given.add_argument("file", type=Path, nargs="?", help="one value a line")
    given.add_argument("--n", type=int, help="give only the order statistics, for this many pieces")
    parser.add_argument("--percentile", type=common.finite, default=5.0, help="default: 5")


def run(args: argparse.Namespace) -> Output:
    if not 0.001 <= args.percentile <= 99.999:
        raise InputError("--percentile must lie between 0 and 100.")
    fraction = args.percentile / 100
    lines = read_lines(args.file) if args.file else []
    read = [
        Record(args.file.name, row, {"value": line.strip()}).number("value") for row, line in lines
    ]
    values = [value for value in read if not math.isnan(value)]
    n = len(values) if args.file else args.n
    if not 1 <= n <= 10**7:
        raise InputError(
            f"{args.file.name} has no values." if args.file else "--n must be from 1 to 10,000,000."
        )
    ranks = [
        percentile_rank(n, fraction),
        *(fractional_rank(n, 1 - fraction, level) for level in _LEVELS),
        *(rank for level in _LEVELS for rank in interval_ranks(n, fraction, level)),
    ]
    data: dict[str, object] = {"n": n, "percentile": args.percentile, "ranks": _named(ranks)}
    text = "Order statistics\n\n" + _table(args.percentile, n, [fixed(rank, 2) for rank in ranks])
    if values:
        found = _estimates(values, fraction)
        data |= _named([at.at_least for at in found])
        data["beyond_sample"] = _named([at.beyond_sample for at in found])
        table = _table(
            args.percentile, n, [fixed(at.at_least, 3) + "@" * at.beyond_sample for at in found]
        )
        if any(at.beyond_sample for at in found):
            table += (
                "\n\n@ The order statistic lies outside the sample, so the nearest value is given."
            )
        text = (
            "Nonparametric estimates, tolerance limits and confidence "
            f"intervals\n\n{table}\n\n{text}"
        )
    gaps = len(read) - len(values)
    return Output(data, text, [f"Missing values left out: {gaps}."] if gaps else [])


def _estimates(values: list[float], fraction: float) -> list[OrderStatistic]:
    smallest = OrderStatistic(min(values), 0, beyond_sample=True)
    return [
        percentile(values, fraction) or smallest,
        *(nonparametric_limit(values, 1 - fraction, level) or smallest for level in _LEVELS),
        *(end for level in _LEVELS for end in percentile_interval(values, fraction, level) or ()),
    ]


def _named(figures: list[float]) -> dict[str, object]:
    return {
        "estimate": figures[0],
        "tolerance_limit_95": figures[1],
        "tolerance_limit_75": figures[2],
        "interval_95": figures[3:5],
        "interval_75": figures[5:7],
    }


def _table(percent: float, n: int, shown: list[str]) -> str:
    intervals = [f"({shown[i]}, {shown[i + 1]})" for i in (3, 5)]
    return columns([_HEADER, [f"{percent:g}", str(n), *shown[:3], *intervals]], ">" * 7)
