"""`ingrade stats`: the statistics and tolerance limits of one property, as it stands."""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from derivation.commands import common
from derivation.commands.common import figure
from ingrade.console import Output, columns
from ingrade.standards import Outcome
from ingrade.standards.d1990.names import STRENGTHS
from ingrade.standards.statistics import (
    OrderStatistic,
    Summary,
    share_below_bound,
    summarize,
    weibull_lower_bound,
)
from ingrade.tables import read_table
from ingrade.tables.cli import add_table_options, options_from

_CELL = ["species", "grade", "size"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a table of test results, one piece a row")
    common.add_property(parser)
    add_table_options(parser)


def run(args: argparse.Namespace) -> Output:
    name = args.property
    optional = [*_CELL, "broke"] if name in STRENGTHS else _CELL
    table = read_table(args.file, required=[name], optional=optional, options=options_from(args))
    values, broke = common.read_results(table, name), common.read_breaks(table, name)
    summary = summarize(values, broke)
    bound = weibull_lower_bound(values, broke)
    proof = _proof_bound(values, broke) if summary.survivors else None
    faults = [found.detail for found in summary.diagnostics if found.outcome == Outcome.FAILED]
    mixed = common.note_mixture(table, name, _CELL)
    warnings = [*table.notes, *common.note_gaps(table, name), *mixed, *faults]
    data = {"property": name, **_data(summary, bound), "proof_load": proof, "warnings": warnings}
    return Output(
        data, f"{name.upper()} of {table.name}, in psi\n\n{_text(summary, bound, proof)}", warnings
    )


def _proof_bound(values: NDArray[np.float64], broke: NDArray[np.bool_]) -> dict[str, float]:
    """Every piece is known to be above or below the least stress that any survived."""
    stress = float(values[~broke].min())
    breaks, n = int((broke & (values <= stress)).sum()), int((~np.isnan(values)).sum())
    return {"stress": stress, "breaks": breaks, "share_below": share_below_bound(breaks, n)}


def _value(found: OrderStatistic | None) -> float | None:
    return found.value if found else None


def _data(found: Summary, bound: float | None) -> dict[str, object]:
    fit = found.weibull
    ranked = {"median": found.median, "p05": found.p05, "tolerance_limit": found.nonparametric}
    return {
        "n": found.n,
        "survivors": found.survivors,
        "mean": found.mean,
        "median": _value(found.median),
        "sd": found.sd,
        "cov": found.cov,
        "p05": _value(found.p05),
        "p05_interval": [_value(end) for end in found.p05_interval or (None, None)],
        "tolerance_limit": {
            "nonparametric": _value(found.nonparametric),
            "normal": found.normal and found.normal.value,
            "lognormal": found.lognormal and found.lognormal.value,
        },
        "weibull": {
            "shape": fit and fit.shape,
            "scale": fit and fit.scale,
            "p05": fit and fit.p05,
            "p05_lower_bound": bound,
        },
        "at_least": {name: at.at_least for name, at in ranked.items() if at and at.censored},
    }


def _ranked(found: OrderStatistic | None) -> tuple[str, str]:
    if found is None:
        return "-", ""
    note = "the nearest value: its rank is outside the sample" * found.beyond_sample
    return "at least " * found.censored + figure(found.at_least), note or f"rank {found.rank:g}"


def _text(found: Summary, bound: float | None, proof: dict[str, float] | None) -> str:
    low, high = found.p05_interval or (None, None)
    fit = found.weibull
    rows = [
        ("Pieces", f"{found.n:,}", f"{found.survivors:,} didn't break" if found.survivors else ""),
        ("Mean", figure(found.mean), ""),
        ("Median", _ranked(found.median)[0], ""),
        ("Standard deviation", figure(found.sd), ""),
        ("Coefficient of variation", figure(found.cov, ".1%"), ""),
        ("5th percentile", *_ranked(found.p05)),
        ("  75 % interval, from", *_ranked(low)),
        ("  to", *_ranked(high)),
        ("Tolerance limit", "", "95 % content, 75 % confidence"),
        ("  nonparametric", *_ranked(found.nonparametric)),
        *(
            (f"  {name}", figure(limit.value), f"K = {limit.k:.4f}")
            if limit
            else (f"  {name}", "-", "")
            for name, limit in (("normal", found.normal), ("lognormal", found.lognormal))
        ),
        ("Weibull", "", "InGrade's own method"),
        ("  shape", figure(fit.shape if fit else None, ".3f"), ""),
        ("  scale", figure(fit.scale if fit else None), ""),
        ("  5th percentile", figure(fit.p05 if fit else None), ""),
        ("  its 75 % lower bound", figure(bound), ""),
    ]
    if proof:
        title = f"Share below {figure(proof['stress'])} psi"
        rows.append((title, f"at most {proof['share_below']:.1%}", "binomial, 75 % confidence"))
    return columns(rows, "<><")
