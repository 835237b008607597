"""`ingrade plan`: false alarms, power and the mills to visit for a monitoring round."""

import argparse
from dataclasses import asdict
from pathlib import Path

from derivation.commands.common import finite
from ingrade.console import Output, columns
from ingrade.standards import InputError, d1990
from ingrade.tables.cli import add_table_options, options_from
from monitoring import planning

_TESTS = {"wilcoxon": "Wilcoxon (decides)", "clustered": "Mill-aware (advice)"}
_NO_RATES = {"false_alarm": None, "power": None}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--mills", type=int, default=36, help="in a round (36)")
    add("--pieces", type=int, default=10, help="from each mill (10)")
    add("--icc", type=finite, default=0.1, help="the within-mill correlation (0.1)")
    add("--cov", type=finite, default=0.3, help="the property's coefficient of variation (0.3)")
    add("--drop", type=finite, default=0.05, help="the drop to be found, as a fraction (0.05)")
    add("--power", type=finite, default=0.8, help="the wanted chance of finding it (0.8)")
    add("--baseline-mills", type=int, help="by default as many as in the round")
    add("--baseline-pieces", type=int, help="from each of its mills; by default as in the round")
    add("--two-sided", action="store_true", help="let the two-sided p-value decide")
    add("--runs", type=int, default=20_000, help="simulated rounds (20,000)")
    add("--seed", type=int, default=1990, help="of the simulation and of the draw (1990)")
    add("--production", type=Path, metavar="FILE", help="draw from its mill, region, production")
    add("--output", type=Path, metavar="FILE", help="write the field sheet, as .pdf or .xlsx")
    add_table_options(parser)


def run(args: argparse.Namespace) -> Output:
    sample = (args.mills, args.pieces, args.icc, args.cov, args.drop)
    design = d1990.SamplingDesign(
        *sample, args.baseline_mills, args.baseline_pieces, args.two_sided
    )
    kind = args.output and args.output.suffix.lower()[1:]
    if args.output and (not args.production or kind not in ("pdf", "xlsx")):
        raise InputError("--output needs --production, and a name that ends in .pdf or .xlsx.")
    draws: tuple[d1990.RegionDraw, ...] = ()
    if args.production:
        mills = planning.read_mills(args.production, "", options_from(args))
        draws = d1990.allocate_mills(mills, args.mills, args.seed)
    plan = planning.make_plan(design, args.power, args.runs, args.seed)
    data: dict[str, object] = {
        name: (asdict(rates) if rates else _NO_RATES) | {"mills_needed": plan.needed[name]}
        for name, rates in plan.rates.items()
    }
    data |= {"runs": args.runs, "seed": args.seed, "allocation": [*map(asdict, draws)] or None}
    if args.output:
        try:
            args.output.write_bytes(planning.field_sheet(draws, args.pieces, args.seed, kind))
        except OSError as error:
            raise InputError(f"{args.output} can't be written: {error.strerror}.") from None
    return Output(data, "\n\n".join([_text(plan), *([_sheet(draws, args)] if draws else [])]))


def _text(plan: planning.Plan) -> str:
    design = plan.design
    rows = [("", "False alarms", "Power", f"Mills for {100 * plan.power:g} % power")]
    for name, rates in plan.rates.items():
        shares = [f"{100 * share:.1f} %" for share in asdict(rates).values()] if rates else "--"
        rows.append((_TESTS[name], shares[0], shares[1], str(plan.needed[name] or "out of reach")))
    title = (
        f"{design.mills} mills of {design.pieces} pieces, COV {100 * design.cov:g} %, within-mill "
        f"correlation {design.icc:g}, a drop of {100 * design.drop:g} %"
    )
    method = f"InGrade's own method: {plan.simulation.runs:,} simulated rounds of lognormal lumber."
    return f"{title}\n\n{columns(rows, '<>>>')}\n\n{method}"


def _sheet(draws: tuple[d1990.RegionDraw, ...], args: argparse.Namespace) -> str:
    rows = [
        (str(region), str(mill), f"{output:,.12g}", str(pieces))
        for region, mill, output, pieces in planning.sheet_rows(draws, args.pieces)
    ]
    table = columns([planning.SHEET_HEADER[:4], *rows], "<<>>")
    return f"Mills to visit, drawn with seed {args.seed}\n\n{table}"
