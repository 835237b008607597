"""TEMPADJ and MCADJ (GTR-126 E.3 and E.4)."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from derivation.commands import common
from derivation.commands.fpl.records import Record, fixed, read_records
from ingrade.console import Output
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990.names import PROPERTIES
from ingrade.standards.d1990.temperature import MODEL_RANGES
from ingrade.standards.units import UNITS

Floats = NDArray[np.float64]

_MOISTURE_LAYOUT = {"id": (1, 10), "moisture": (12, 16), "property": (18, 26)}
_TEMPERATURE_LAYOUT = {**_MOISTURE_LAYOUT, "temperature": (28, 32)}
_PSI_IN = {unit: float(factor) for unit, (kind, factor) in UNITS.items() if kind == "stress"}


def _add_shared(parser: argparse.ArgumentParser, properties: Sequence[str], fields: str) -> None:
    parser.add_argument("file", type=Path, help=fields)
    parser.add_argument("--property", type=str.lower, choices=properties, required=True)
    parser.add_argument("--unit", choices=_PSI_IN, help="if not psi, or 10^6 psi for MOE")


def tempadj_arguments(parser: argparse.ArgumentParser) -> None:
    _add_shared(parser, ("mor", "moe"), "id, moisture, property and °F")
    parser.add_argument("--model", **common.choice(d1990.TemperatureModel), help="for MOE")
    parser.add_argument("--target", type=common.finite, default=73.0, help="in °F (default: 73)")
    parser.add_argument("--grade", help="for MOR; Select Structural's is adjusted less")


def mcadj_arguments(parser: argparse.ArgumentParser) -> None:
    _add_shared(parser, PROPERTIES, "id, moisture and property")
    parser.add_argument("--model", **common.choice(d1990.MoistureModel), help="for MOE")
    parser.add_argument("--target", type=common.positive, default=15.0, help="in %% (default: 15)")


def tempadj(args: argparse.Namespace) -> Output:
    records, moisture, values, psi = _read(args, _TEMPERATURE_LAYOUT)
    if not -80 <= args.target <= 212:
        raise InputError("--target must be from -80 to 212 °F.")
    at = np.array([record.number("temperature", -80, 212) for record in records])
    model = d1990.TemperatureModel(args.model)
    grade = d1990.parse_grade(args.grade) if args.grade else None
    adjusted = d1990.adjust_for_temperature(
        args.property, values, at, moisture, args.target, grade=grade, model=model
    )
    warnings = _outside(records, at, args.target, MODEL_RANGES[model], "°F, the model's range")
    if args.property == "mor" and not grade:
        warnings.append("With no --grade, the lumber is taken as No.1 or lower (GTR-126 D.5).")
    if model == d1990.TemperatureModel.HANDBOOK:
        warnings.append("This model is InGrade's stand-in for the report's new MOE model.")
        warnings += _outside(records, moisture, 12, (12, 300), "% moisture; 12 % is used")
    middles = [f"{fixed(t, 1, 5)} {fixed(args.target, 1, 5)}" for t in at]
    return _output(records, moisture, values, middles, adjusted, psi, warnings)


def mcadj(args: argparse.Namespace) -> Output:
    records, moisture, values, psi = _read(args, _MOISTURE_LAYOUT)
    model = d1990.MoistureModel(args.model)
    adjusted = d1990.adjust_for_moisture(
        args.property, values * psi, moisture, args.target, model=model
    )
    warnings = _outside(
        records, moisture, args.target, (8, 23), "% moisture, and held there (D1990 A1.1)"
    )
    middles = [fixed(args.target, 2, 5)] * len(records)
    return _output(records, moisture, values, middles, adjusted / psi, psi, warnings)


def _read(
    args: argparse.Namespace, layout: dict[str, tuple[int, int]]
) -> tuple[list[Record], Floats, Floats, float]:
    """The records, their moisture and values, and the psi in one of the values' unit."""
    if args.property != "moe" and args.model != "d1990":
        raise InputError(f"The {args.model} model is for MOE only.")
    records = read_records(args.file, layout)
    moisture = np.array([record.number("moisture", 1, 300) for record in records])
    values = np.array([record.number("property", 0) for record in records])
    if args.unit or np.isnan(values).all():
        return records, moisture, values, _PSI_IN[args.unit or "psi"]
    median = float(np.nanmedian(values))
    low, high = (300_000, 4_000_000) if args.property == "moe" else (300, 25_000)
    for psi in (1.0, 1e6) if args.property == "moe" else (1.0,):
        if low <= median * psi <= high:
            return records, moisture, values, psi
    raise InputError(
        f"{args.file.name}: a median of {median:g} is no {args.property.upper()} in psi. "
        f"Give --unit: {', '.join(_PSI_IN)}."
    )


def _outside(
    records: list[Record], values: Floats, target: float, limits: tuple[float, float], what: str
) -> list[str]:
    low, high = limits
    named = [
        (f"{record.fields['id']} (row {record.row})", value)
        for record, value in zip(records, values, strict=True)
    ]
    return [
        f"{name}: {value:g} is outside {low:g} to {high:g} {what}."
        for name, value in [("The target", target), *named]
        if value < low or value > high
    ]


def _output(
    records: list[Record],
    moisture: Floats,
    values: Floats,
    middles: list[str],
    adjusted: Floats,
    psi: float,
    warnings: list[str],
) -> Output:
    names = [record.fields["id"] for record in records]
    lines = [
        f" {name:10} {fixed(wet, 2, 5)} {fixed(before, 3, 9)} {middle} {fixed(after, 3, 8)}"
        for name, wet, before, middle, after in zip(
            names, moisture, values, middles, adjusted, strict=True
        )
    ]
    pieces = [
        {"piece": name, "value": float(before * psi), "adjusted": float(after * psi)}
        for name, before, after in zip(names, values, adjusted, strict=True)
    ]
    return Output({"pieces": pieces}, "\n".join(lines), warnings)
