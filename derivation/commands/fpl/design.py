"""DATACHECK, ALLFROMR and EDESIGN (GTR-126 E.6 to E.8)."""

import argparse
from collections.abc import Mapping

from derivation.commands import common
from derivation.commands.fpl.records import fixed
from ingrade.console import Output, columns
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990 import Grade
from ingrade.standards.d1990.names import DESIGN_NAMES, STRENGTHS

_DEFLECTIONS = {
    "load-point": d1990.Loading.THIRD_POINT,
    "midspan": d1990.Loading.THIRD_POINT_MIDSPAN,
}


def _add_grades(parser: argparse.ArgumentParser, what: str, *, required: bool = True) -> None:
    for option, grade in (("--ss", "Select Structural"), ("--no2", "No.2")):
        parser.add_argument(
            option,
            type=common.finite,
            required=required,
            default=0.0,
            help=f"{grade}'s characteristic {what}",
        )


def _within(
    args: argparse.Namespace, low: float, high: float, unit: str, *, zero: bool = False
) -> dict[Grade, float]:
    given = {Grade.SS: args.ss, Grade.NO_2: args.no2}
    for grade, value in given.items():
        if not (low <= value <= high or (zero and value == 0)):
            raise InputError(
                f"The value for {grade} must be from {low:,g} to {high:,g} {unit}, not {value:g}."
            )
    return {grade: value for grade, value in given.items() if value}


def datacheck_arguments(parser: argparse.ArgumentParser) -> None:
    _add_grades(parser, "value in psi, or 0 if it wasn't tested", required=False)
    parser.add_argument(
        "--cell",
        action="append",
        nargs=5,
        required=True,
        metavar=("GRADE", "SIZE", "P05", "UPPER", "SPAN"),
        help="a cell's 5th percentile, its upper limit and its span, as in SS 2x4 3917 4106 60",
    )
    parser.add_argument("--property", type=str.lower, choices=STRENGTHS, default="mor")


def datacheck(args: argparse.Namespace) -> Output:
    initial = _within(args, 100, 25_000, "psi", zero=True)
    tails: dict[Grade, list[d1990.CellTail]] = {grade: [] for grade in initial}
    for fields in args.cell:
        try:
            grade, size = d1990.parse_grade(fields[0]), d1990.parse_size(fields[1])
            p05, upper, span = map(common.positive, fields[2:])
            if grade not in tails:
                raise InputError("Its grade needs a characteristic value, from --ss or --no2.")
            tails[grade].append(d1990.CellTail(size, span, p05, upper))
        except (InputError, argparse.ArgumentTypeError) as error:
            raise InputError(f"--cell {' '.join(fields)}: {error}") from None
    if untested := [grade for grade in tails if not tails[grade]]:
        raise InputError(f"{untested[0]} has a characteristic value but no --cell.")
    checks = {
        grade: d1990.check_cells(args.property, initial[grade], tails[grade]) for grade in tails
    }
    sections = [
        _check_table(grade, args.property, checks[grade], tails[grade], i)
        for i in (0, 1)
        for grade in checks
    ]
    data = {
        "characteristic": {grade: both[1].after for grade, both in checks.items()},
        "after_9_3": {grade: both[0].after for grade, both in checks.items()},
    }
    return Output(data, "\n\n".join(sections))


def _check_table(
    grade: Grade,
    name: str,
    checks: tuple[d1990.DataCheck, ...],
    tails: list[d1990.CellTail],
    i: int,
) -> str:
    check = checks[i]
    rows = [
        ["Size", *(["Cell +5%", "Cell +100"] if i else ["75% UCL"]), "Initial model", "Final model"]
    ]
    for tail in tails:
        cell = check.cells[tail.size]
        limits = [tail.p05 * 1.05, tail.p05 + 100] if i else [tail.upper_limit]
        rows.append([tail.size, *(fixed(value, 1) for value in (*limits, cell.before, cell.after))])
    title = (
        f"{check.clause}, {grade} {name.upper()}: from {fixed(check.before, 1)} to "
        f"{fixed(check.after, 1)} psi"
    )
    return f"{title}\n\n{columns(rows, '<' + '>' * (len(rows[0]) - 1))}"


def allfromr_arguments(parser: argparse.ArgumentParser) -> None:
    _add_grades(parser, "MOR after the data checks, in psi")


def allfromr(args: argparse.Namespace) -> Output:
    select, no2 = (
        {"mor": mor}
        | {name: d1990.estimate_property(name, "mor", mor)[0] for name in STRENGTHS[1:]}
        for mor in _within(args, 100, 25_000, "psi").values()
    )
    model = {
        grade: {
            name: d1990.model_grade(name, grade, select[name], no2[name])[0] for name in STRENGTHS
        }
        for grade in Grade
    }
    design = {
        grade: {
            DESIGN_NAMES[name]: d1990.design_value(name, value, grade)
            for name, value in own.items()
        }
        for grade, own in model.items()
    }
    unrounded = {
        grade: {name: at.unrounded for name, at in own.items()} for grade, own in design.items()
    }
    rounded = {grade: {name: at.value for name, at in own.items()} for grade, own in design.items()}
    sized = {
        grade: f"{grade} at {own['fb'].size} {own['fb'].length:g}" for grade, own in design.items()
    }

    def table(
        title: str, values: Mapping[Grade, Mapping[str, float]], labels: Mapping[Grade, str]
    ) -> str:
        rows = [
            [labels.get(grade, grade), *(fixed(value, 2) for value in own.values())]
            for grade, own in values.items()
        ]
        return f"{title}\n\n{columns([['', 'MOR', 'UTS', 'UCS'], *rows], '<>>>')}"

    sections = [
        table("Characteristic values, by the grade model", model, {}),
        table("Unrounded design values", unrounded, sized),
        table("Rounded design values", rounded, sized),
    ]
    data = {"characteristic": model, "unrounded": unrounded, "design_values": rounded}
    return Output(data, "\n\n".join(sections), _out_of_order(args))


def edesign_arguments(parser: argparse.ArgumentParser) -> None:
    _add_grades(parser, "MOE at 17 to 1, in 10^6 psi")
    parser.add_argument(
        "--deflection", choices=_DEFLECTIONS, default="load-point", help="where it was read"
    )


def edesign(args: argparse.Namespace) -> Output:
    select, no2 = (
        float(d1990.adjust_for_loading(moe * 1e6, _DEFLECTIONS[args.deflection]))
        for moe in _within(args, 0.1, 5, "million psi").values()
    )
    design = {
        grade: d1990.design_value("moe", d1990.model_grade("moe", grade, select, no2)[0], grade)
        for grade in Grade
    }
    rows = [
        [grade, fixed(at.unrounded / 1e6, 5), fixed(at.value / 1e6, 1)]
        for grade, at in design.items()
    ]
    table = columns([["", "Unrounded", "Rounded"], *rows], "<>>")
    data = {
        "unrounded": {grade: {"e": at.unrounded} for grade, at in design.items()},
        "design_values": {grade: {"e": at.value} for grade, at in design.items()},
    }
    return Output(
        data, f"E at 21 to 1 under a uniform load, in 10^6 psi\n\n{table}", _out_of_order(args)
    )


def _out_of_order(args: argparse.Namespace) -> list[str]:
    return ["No.2 is above Select Structural (D1990 11.1)."] if args.no2 > args.ss else []
