"""`ingrade adjust`: published design values in service."""

import argparse
from dataclasses import asdict

from derivation.commands.common import figure, finite, positive
from ingrade.console import Output, columns
from ingrade.standards import InputError, end_use, msr
from ingrade.standards.d245.allowable import LABELS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    given = parser.add_argument_group("the published values")
    source = given.add_mutually_exclusive_group(required=True)
    source.add_argument("--grade", help="a machine grade of the Handbook, such as 1650f-1.5E")
    source.add_argument("--kind", type=str.lower, choices=[kind.value for kind in end_use.Kind])
    for name, label in LABELS.items():
        given.add_argument(f"--{name.replace('_', '-')}", type=positive, help=f"{label}, psi")
    for name, value in (("depth", "Fb"), ("length", "Ft")):
        given.add_argument(
            f"--published-{name}",
            type=positive,
            nargs=2,
            metavar=("INCHES", "M"),
            help=f"SCL: the {name} at which {value} is published, and its exponent m",
        )
    given.add_argument(
        "--sizes-tested", action="store_true", help="SCL: so that a smaller member may gain"
    )

    use = parser.add_argument_group("the service")
    use.add_argument("--size", help="such as 2x6; visual values are then taken as a 2x12's")
    use.add_argument("--depth", type=positive, help="of an SCL member, in.")
    use.add_argument("--length", type=positive, help="of an SCL member in tension, in.")
    use.add_argument("--wet", action="store_true", help="over 19 %% moisture")
    use.add_argument("--moisture", type=finite, help="%%; with --size, gives the section")
    use.add_argument("--species", default="", help="redwood and two cedars shrink less")
    use.add_argument("--temperature", type=finite, help="sustained, °F")
    use.add_argument(
        "--duration", help=f"a time such as '1 year', or: {', '.join(end_use.DURATIONS)}"
    )
    use.add_argument(
        "--load",
        action="append",
        default=[],
        metavar="SIZE:DURATION",
        help="such as 20:permanent; repeat it to find the governing case",
    )
    use.add_argument("--treated", action="store_true", help="with a waterborne preservative")
    rules = [rule.value for rule in end_use.Incising]
    use.add_argument("--incised", nargs="?", const="us", choices=rules, help="by default, us")
    use.add_argument("--repetitive", action="store_true", help="three or more that share a load")
    use.add_argument(
        "--lrfd", type=positive, metavar="TIME_EFFECT", help="also give LRFD values, as for 0.8"
    )


def run(args: argparse.Namespace) -> Output:
    same = ("size", "depth", "length", "wet", "moisture", "species", "temperature", "treated")
    service = end_use.Service(
        **{name: getattr(args, name) for name in same},
        duration=end_use.parse_duration(args.duration) if args.duration else None,
        loads=[_load(text) for text in args.load],
        incising=end_use.Incising(args.incised) if args.incised else None,
        repetitive=args.repetitive,
        time_effect=args.lrfd,
    )
    found = end_use.adjust(_published(args), service)
    values, section = found.values, found.section
    data = {
        **{
            key: {name: getattr(value, part) for name, value in values.items()}
            for key, part in (
                ("published", "published"),
                ("factors", "factors"),
                ("adjusted", "value"),
            )
        },
        "lrfd": {name: value.lrfd for name, value in values.items()} if args.lrfd else None,
        "duration": found.duration.name,
        "duration_factor": found.duration_factor,
        "load_cases": [asdict(case) | {"duration": case.duration.name} for case in found.cases],
        "section": {"thickness": section.thickness, "width": section.width} if section else None,
        "steps": [asdict(step) for step in found.steps],
        "warnings": found.warnings,
    }
    return Output(data, _text(found, with_lrfd=bool(args.lrfd)), found.warnings)


def _published(args: argparse.Namespace) -> end_use.Published:
    values = {name: value for name in LABELS if (value := getattr(args, name))}
    if args.grade:
        grade = msr.find_grade(args.grade)
        own = {"fb": grade.fb, "ft": grade.ft, "fc": grade.fc, "e": grade.e}
        if both := sorted(own.keys() & values.keys()):
            raise InputError(f"{grade.name} has its own --{both[0]}. Use --kind machine instead.")
        values |= own
    kind = end_use.Kind(args.kind or "machine")
    pairs = {"fb": args.published_depth, "ft": args.published_length}
    sizes = {name: (pair[0], pair[1]) for name, pair in pairs.items() if pair}
    if kind == end_use.Kind.SCL:
        return end_use.stated_scl(values, sizes, sizes_tested=args.sizes_tested)
    if sizes:
        raise InputError("Only SCL has a published depth or length.")
    return end_use.Published(kind, values)


def _load(text: str) -> end_use.Load:
    size, _, duration = text.partition(":")
    try:
        return end_use.Load(positive(size), end_use.parse_duration(duration))
    except argparse.ArgumentTypeError:
        raise InputError(f"The load {text!r} isn't like 20:permanent or '100:1 year'.") from None


def _text(found: end_use.InService, *, with_lrfd: bool) -> str:
    factors = found.factors_used
    rows = [["psi", "Published", *map(str.capitalize, factors), "In service", "LRFD"]]
    for name, value in found.values.items():
        own = (figure(value.factors.get(factor), ".3f") for factor in factors)
        rows.append(
            [LABELS[name], figure(value.published), *own, figure(value.value), figure(value.lrfd)]
        )
    rows = rows if with_lrfd else [row[:-1] for row in rows]
    parts = [columns(rows, "<".ljust(len(rows[0]), ">"))]
    if found.cases:
        cases = [
            (
                case.duration.name,
                f"{case.total:,g}",
                f"{case.factor:.3f}",
                f"{case.equivalent:,.4g}" if case.equivalent < 1000 else figure(case.equivalent),
                "governs" if case.governs else "",
            )
            for case in found.cases
        ]
        header = ("Loads lasting", "Total", "Factor", "As a ten-year load", "")
        parts += [
            columns([header, *cases], "<>>><"),
            "Fb, Ft, Fv and Fc have the governing factor, so use them with that case's total.",
        ]
    if section := found.section:
        sides = f"{section.thickness:.3f} by {section.width:.3f} in."
        parts.append(f"At {section.moisture:g} % moisture: {sides}")
    return "\n\n".join(parts)
