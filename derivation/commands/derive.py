"""`ingrade derive`: D1990 design values from a file of in-grade tests."""

import argparse
import json
from pathlib import Path
from typing import Any

import numpy as np

from derivation.commands import common, derive_text
from ingrade.console import Output
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990.names import DESIGN_NAMES, PROPERTIES, STRENGTHS
from ingrade.standards.d1990.pieces import LOADS, MEASURES, TEXTS
from ingrade.tables import Table, read_table
from ingrade.tables.cli import add_table_options, options_from

_DECLARED = ("species", "grade", "size")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a table of unadjusted results, one piece a row")
    parser.add_argument("--steps", action="store_true", help="show all the working")
    add = parser.add_argument_group("for pieces that the file gives none").add_argument
    for name in _DECLARED:
        add(f"--{name}", default="")
    add("--span", type=common.positive, help="the bending span or gauge length, in inches")
    add = parser.add_argument_group("how the tests were run").add_argument
    add("--loading", **common.choice(d1990.Loading), help="the load, and where deflection was read")
    add("--meter", choices=("two-pin", "four-pin"), help="moisture is an uncorrected meter reading")
    add(
        "--meter-coefficients",
        type=common.finite,
        nargs=2,
        metavar=("A", "B"),
        help="in place of the species' own",
    )
    add = parser.add_argument_group("methods").add_argument
    add("--gqi-method", **common.choice(d1990.GqiMethod), help="the factor on a cell over its GQI")
    add("--temperature-model", **common.choice(d1990.TemperatureModel), help="for MOE")
    add("--moisture-model", **common.choice(d1990.MoistureModel), help="for MOE")
    add("--normalize", action="store_true", help="scale the moisture model to the species")
    add("--no1-as-no2", action="store_true", help="give an untested No.1 the values of No.2")
    add("--add-to-group", type=Path, metavar="JSON", help="the group's own `derive --json` output")
    add("--added-species", default="", help="which one joins, if the file has several")
    add_table_options(parser)


def run(args: argparse.Namespace) -> Output:
    options = _options(args)
    table = read_table(
        args.file,
        required=[],
        optional=[*PROPERTIES, *MEASURES, *TEXTS, "load", "deflection", "broke"],
        quantities={"deflection_load": "force"},
        options=options_from(args),
    )
    pieces = _pieces(table, args)
    try:
        found = d1990.derive(pieces, options)
    except InputError as error:
        raise InputError(f"{table.name}: {error}") from None
    warnings = [*table.notes, *found.warnings]
    if args.json and found.only_sizes:
        warnings.append(
            "`design_values` are restated at the sizes in `stated_at`, as a full matrix's are "
            "(GTR-126 D.14). Only the values in `by_size` may be claimed."
        )
    data = {**_data(found), "warnings": warnings}
    if args.steps and args.json:
        data["derivation"] = found.as_dict(pieces=True)
    return Output(data, derive_text.text(found, steps=args.steps), warnings)


def _options(args: argparse.Namespace) -> d1990.DerivationOptions:
    if args.meter_coefficients and not args.meter:
        raise InputError("--meter-coefficients needs --meter.")
    if args.added_species and not args.add_to_group:
        raise InputError("--added-species needs --add-to-group.")
    pair = tuple(args.meter_coefficients) if args.meter_coefficients else None
    return d1990.DerivationOptions(
        d1990.Adjustments(
            d1990.Loading(args.loading),
            d1990.Meter(args.meter == "four-pin", pair) if args.meter else None,
            d1990.TemperatureModel(args.temperature_model),
            d1990.MoistureModel(args.moisture_model),
        ),
        d1990.GqiMethod(args.gqi_method),
        args.normalize,
        args.no1_as_no2,
        _group(args.add_to_group, args.added_species) if args.add_to_group else None,
    )


def _group(path: Path, species: str) -> d1990.ExistingGroup:
    try:
        stored = json.loads(path.read_bytes())
        medians, sizes = (stored.get(name, {}) for name in ("median_moe", "only_sizes"))
        return d1990.ExistingGroup(stored["characteristic"], medians, species, sizes)
    except OSError as error:
        raise InputError(f"{path} can't be read: {error.strerror}.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} isn't the output of `ingrade derive --json`.") from None


def _pieces(table: Table, args: argparse.Namespace) -> d1990.Pieces:
    if not (table.has("grade") or args.grade):
        raise InputError(f"{table.name} has no grade column. Declare the grade with --grade.")
    if not (table.has("size") or table.has("width") or args.size):
        raise InputError(
            f"{table.name} has neither a size nor a width column. Declare the size with --size."
        )
    given: dict[str, Any] = {name: table.floats(name) for name in (*MEASURES, *LOADS)}
    given |= {name: common.read_results(table, name) for name in PROPERTIES}
    given |= {name: table.texts(name) for name in TEXTS}
    for name in _DECLARED:
        given[name] = [text or getattr(args, name) for text in given[name]]
    if args.span:
        given["span"] = np.where(np.isnan(given["span"]), args.span, given["span"])
    for name in STRENGTHS:
        common.read_breaks(table, name)
    broke = [flag is not False for flag in table.flags("broke")]
    return d1990.Pieces(**given, broke=broke, names=common.piece_names(table))


def _data(found: d1990.Derivation) -> dict[str, object]:
    def figures(values: Any, names: Any, attribute: str = "value") -> dict[str, object]:
        return {name: getattr(values.get(name), attribute, None) for name in names}

    design = DESIGN_NAMES.values()
    return {
        "characteristic": {
            grade: figures(own, PROPERTIES) for grade, own in found.characteristic.items()
        },
        "design_values": {
            grade: figures(own, design) for grade, own in found.design_values.items()
        },
        "stated_at": {
            grade: {"size": at.size, "length": at.length}
            for grade, own in found.design_values.items()
            for at in own.values()
        },
        "only_sizes": found.only_sizes,
        "unrounded": {
            grade: figures(own, design, "unrounded") for grade, own in found.design_values.items()
        },
        "governed_by": {
            grade: figures(own, PROPERTIES, "governed_by")
            for grade, own in found.characteristic.items()
        },
        "by_size": {
            grade: {size: figures(own, design) for size, own in sizes.items()}
            for grade, sizes in found.by_size.items()
        },
        "flatwise_fb": {
            grade: {size: own["fb"].flatwise for size, own in sizes.items() if "fb" in own}
            for grade, sizes in found.by_size.items()
        },
        "median_moe": found.median_moe,
    }
