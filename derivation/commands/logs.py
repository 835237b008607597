"""`ingrade logs beam` and `ingrade logs wall`."""

import argparse
from collections.abc import Mapping
from dataclasses import asdict

from derivation.commands.common import choice, finite, positive
from ingrade.console import Output, columns
from ingrade.standards import InputError, d245, d3957
from ingrade.standards.d245.allowable import LABELS
from ingrade.standards.d3957.profiles import SHAPES, make_profile, parse_corners

_LIMITS = ("bending", "compression", "shear")
_SIX = ("fb", "ft", "fv", "fc", "fc_perp", "e")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", required=True)
    beam = kinds.add_parser("beam", help="a sawn round timber beam (D3957 section 4)")
    beam.add_argument("--diameter", type=positive, required=True, help="in.")
    beam.add_argument("--flat", type=finite, help="depth of the sawn flat, in.; by default 0.3R")
    beam.add_argument("--knot", type=finite, help="the largest knot, in.")
    beam.add_argument(
        "--fc-as-table-2", action="store_true", help="leave the 0.90 of X1.2 out, as Table 2 does"
    )

    wall = kinds.add_parser("wall", help="a wall-log (D3957 section 3)")
    wall.add_argument("--shape", choices=SHAPES, help="by default, the one that the sizes imply")
    for name in ("diameter", "width", "height"):
        wall.add_argument(f"--{name}", type=positive, help="in.")
    wall.add_argument("--points", help="a polygon's corners in order: '0,0 6,0 6,8 0,8'")
    for name in ("narrow", "wide"):
        wall.add_argument(f"--{name}-knot", type=finite, help=f"the largest on a {name} face, in.")
    wall.add_argument(
        "--kerf",
        type=_kerf,
        action="append",
        default=[],
        metavar="FACE:WIDTH:DEPTH",
        help="a cut into the rectangle, such as top:0.5:1; repeat it for each",
    )
    wall.add_argument("--kerf-method", **choice(d3957.KerfMethod), help="3.2.4.1 or 3.2.4.2")
    for own in (beam, wall):
        _add_shared(own)


def _add_shared(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ratio", type=finite, help="the wanted bending ratio, in place of knots")
    parser.add_argument("--slope", type=finite, help="slope of grain: 10 for 1 in 10")
    wood = parser.add_argument_group("clear wood, in psi; each gives its own design values")
    for name in _LIMITS:
        either = wood.add_mutually_exclusive_group()
        either.add_argument(f"--{name}", type=positive, help="the 5 %% exclusion limit")
        either.add_argument(f"--{name}-tests", type=positive, nargs=2, metavar=("MEAN", "SD"))
    wood.add_argument("--bearing", type=positive, help="mean compression perpendicular to grain")
    wood.add_argument("--e", type=positive, help="mean modulus of elasticity")
    wood.add_argument("--hardwood", action="store_true")
    parser.add_argument(
        "--json", action="store_true", default=argparse.SUPPRESS, help="print one JSON object"
    )


def _kerf(text: str) -> d3957.Kerf:
    try:
        face, width, depth = text.lower().split(":")
        return d3957.Kerf(d3957.Face(face), positive(width), positive(depth))
    except ValueError:
        cause = f"{text!r} isn't like top:0.5:1. The faces are {', '.join(d3957.Face)}"
        raise argparse.ArgumentTypeError(cause) from None


def run(args: argparse.Namespace) -> Output:
    tests = {name: getattr(args, f"{name}_tests") for name in _LIMITS}
    bending, compression, shear = (
        d245.exclusion_limit(*own) if own else getattr(args, name) for name, own in tests.items()
    )
    wood = d245.ClearWood(bending, compression, shear, args.bearing, args.e, args.hardwood)
    return _beam(args, wood) if args.kind == "beam" else _wall(args, wood)


def _beam(args: argparse.Namespace, wood: d245.ClearWood) -> Output:
    given = {name: getattr(args, name) for name in ("knot", "ratio", "slope", "flat")}
    grade = d3957.grade_beam(args.diameter, wood, **given, fc_as_table_2=args.fc_as_table_2)
    keys = ("diameter", "flat", "knot", "slope", "knot_ratio", "ratio")
    rules = [
        ("Diameter", f"{grade.diameter:g} in."),
        ("Depth of the flat", f"{grade.flat:g} in."),
        ("Largest knot", f"{grade.knot:g} in."),
        ("Slope of grain", f"1 in {grade.slope:g}"),
        ("Knot ratio", f"{grade.knot_ratio:.3f}"),
        ("Strength ratio", f"{grade.ratio:.2f}"),
    ]
    return _output(grade, {key: getattr(grade, key) for key in keys}, [columns(rules, "<<")], _SIX)


def _wall(args: argparse.Namespace, wood: d245.ClearWood) -> Output:
    sizes = {name: getattr(args, name) for name in ("diameter", "width", "height")}
    sizes["points"] = parse_corners(args.points) if args.points else None
    given = {name for name, size in sizes.items() if size is not None}
    shape = args.shape or next((s for s, needs in SHAPES.items() if given == set(needs)), None)
    if not shape:
        ways = "; ".join(f"{s}: --{' --'.join(needs)}" for s, needs in SHAPES.items())
        raise InputError(f"Give the sizes of one shape. {ways}.")
    if unused := sorted(given - set(SHAPES[shape])):
        raise InputError(f"A {shape} profile takes no --{unused[0]}.")
    wanted = {name: getattr(args, name) for name in ("ratio", "narrow_knot", "wide_knot", "slope")}
    method = d3957.KerfMethod(args.kerf_method)
    profile = make_profile(shape, **sizes)
    grade = d3957.grade_wall_log(profile, wood, **wanted, kerfs=args.kerf, kerf_method=method)
    box = grade.rectangle
    keys = ("slope", "ratio", "vertical_ratio", "lateral_ratio", "compression_ratio")
    data = {key: getattr(grade, key) for key in keys} | {
        "rectangle": asdict(box),
        "knot_limits": {
            face.value: {"wide": box.is_wide(face), **asdict(limit)}
            for face, limit in grade.limits.items()
        },
    }
    rules = [
        ("Inscribed rectangle", f"{box.width:g} in. wide, {box.height:g} in. high"),
        ("Slope of grain", f"1 in {grade.slope:g}"),
        ("Ratio, vertical load", f"{grade.vertical_ratio:.2f}"),
        ("Ratio, lateral load", f"{grade.lateral_ratio:.2f}"),
        ("Ratio, compression", f"{grade.compression_ratio:.2f}"),
    ]
    header = ("Face", "Knot (in.)", "Over a kerf", "Vertical load", "Lateral load")
    knots = [
        (
            f"{face} ({'wide' if box.is_wide(face) else 'narrow'})",
            *("-" if size is None else f"{size:g}" for size in asdict(limit).values()),
        )
        for face, limit in grade.limits.items()
    ]
    return _output(
        grade, data, [columns(rules, "<<"), columns([header, *knots], "<>>>>")], tuple(LABELS)
    )


def _output(
    grade: d3957.BeamGrade | d3957.WallGrade,
    data: Mapping[str, object],
    tables: list[str],
    names: tuple[str, ...],
) -> Output:
    values = grade.design_values
    rows = [(LABELS[n], f"{v.value:,}", f"{v.unrounded:,.0f}") for n, v in values.items()]
    table = columns([("", "Design value (psi)", "Unrounded"), *rows], "<>>")
    whole = {
        **data,
        "design_values": {n: values[n].value if n in values else None for n in names},
        "unrounded": {n: values[n].unrounded if n in values else None for n in names},
        "steps": [asdict(step) for step in grade.steps],
        "warnings": grade.warnings,
    }
    none = "For design values, give clear-wood values such as --bending."
    return Output(whole, "\n\n".join([*tables, table if values else none]), grade.warnings)
