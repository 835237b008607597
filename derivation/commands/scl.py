"""`ingrade scl`: the cumulative evaluation of one design value (D5456 10.6)."""

import argparse
import re
from dataclasses import asdict
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from derivation.commands import common
from derivation.commands.common import figure, positive
from ingrade.console import Output, columns
from ingrade.standards import InputError
from ingrade.standards.d5456 import (
    Analysis,
    DesignValue,
    Distribution,
    Evaluation,
    Property,
    Verdict,
    evaluate,
    single_size_m,
)
from ingrade.tables import Table, read_table
from ingrade.tables.cli import add_table_options, options_from

_PROPERTIES = {
    "mor": Property.BENDING,
    "uts": Property.TENSION,
    "ucs": Property.COMPRESSION,
    "moe": Property.E,
}
_RETEST, _REJECTED = ("retest", "reexamination"), ("rejected", "downgraded", "regraded")
_PURPOSES = ("", "routine", *_RETEST, *_REJECTED)
_DEEPEST = 72  # in.; this and the ratio's bounds are those of a certificate's form


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="a period's QC results, one piece a row")
    common.add_property(parser)
    add("--design-value", type=positive, required=True, metavar="PSI", help="as published")
    add("--qualification-cov", type=positive, metavar="COV", help="the basis, such as 0.10")
    add("--test-size", type=positive, metavar="IN", help="the specimens' depth, or gauge length")
    add("--published-size", type=positive, metavar="IN", help="the value's reference size")
    add("--m", type=positive, help="the volume parameter in force; by default that of Eq A1.1")
    add("--multiple-sizes", action="store_true", help="m comes from tests of several sizes")
    add("--ratio", type=positive, default=1.0, help="qualification mean / matched QC mean")
    choices = [name.value for name in Distribution if name != Distribution.MEAN]
    add("--distribution", type=str.lower, choices=choices, help="by default the better fit")
    add_table_options(parser)


def run(args: argparse.Namespace) -> Output:
    name = args.property
    design, assumed = _design(args)
    optional = ["purpose", "grade", "size"] + ["broke"] * (name != "moe")
    optional += ["width"] * (name == "mor")
    table = read_table(args.file, required=[name], optional=optional, options=options_from(args))
    purposes, unread = _purposes(table)
    found = evaluate(
        design,
        common.read_strengths(table, name),
        rejected=np.isin(purposes, _REJECTED),
        retest=np.isin(purposes, _RETEST),
        distribution=args.distribution,
    )
    warnings = [*table.notes, *common.note_gaps(table, name), *unread, *assumed]
    warnings += common.note_mixture(table, name, ("grade", "size"))
    warnings += _other_depths(table, args.test_size) + _doubts(found)
    data = {
        "property": name,
        "design_value": design.value,
        **_data(found.kept),
        "excluded": found.excluded,
        "reject_rate": found.reject_rate,
        "nothing_left_out": _data(found.whole),
        "needs_reason": found.needs_reason,
        "steps": [asdict(step) for step in found.steps],
        "warnings": warnings,
    }
    return Output(data, f"{name.upper()} of {table.name}, in psi\n\n{_text(found)}", warnings)


def _design(args: argparse.Namespace) -> tuple[DesignValue, list[str]]:
    name, cov = _PROPERTIES[args.property], args.qualification_cov
    tested, published, m, notes = args.test_size, args.published_size, args.m, []
    low, high = (100_000, 8_000_000) if name == Property.E else (100, 20_000)
    if not low <= args.design_value <= high:
        like = "2000000" if name == Property.E else "2600"
        raise InputError(f"--design-value is in psi, such as {like}, not {args.design_value:g}.")
    if cov and cov >= 1:
        raise InputError(f"--qualification-cov is a fraction, such as 0.10, not {cov:g}.")
    if not 0.3 <= args.ratio <= 2:
        raise InputError(f"--ratio is near 1, such as 0.97, not {args.ratio:g}.")
    if name == Property.BENDING and (depth := max(tested or 0, published or 0)) > _DEEPEST:
        raise InputError(f"Depths are in inches, such as 3.5 and 12, not {depth:g}.")
    if not name.sized_by:
        if tested or published or m:
            notes.append(
                f"{args.property.upper()} has no volume factor, so sizes and m are unused."
            )
        return DesignValue(name, args.design_value, ratio=args.ratio), notes
    if bool(tested) != bool(published):
        raise InputError("Give both --test-size and --published-size, or neither.")
    if not cov:
        notes.append("With no --qualification-cov, the rise in COV (10.6.3) isn't checked.")
    if not tested:
        notes.append(
            f"No sizes are given, so the specimens' {name.sized_by} and the published one are "
            "taken as equal. Smaller specimens overstate the value: give --test-size and "
            "--published-size."
        )
    elif not m:
        m = single_size_m(name, cov or 0)
        notes.append(f"No --m is given, so it is taken as {m:.4g}, as for tests of one size.")
    if tested and tested > published and not args.multiple_sizes:
        notes.append(
            "The published size is under that tested. It gets no increase (7.4.1.5) unless m "
            "comes from several sizes (--multiple-sizes)."
        )
    design = DesignValue(
        name,
        args.design_value,
        size=published,
        m=m if tested else None,
        ratio=args.ratio,
        cov_basis=cov,
        unit_size=tested,
        single_size=not args.multiple_sizes,
    )
    return design, notes


def _purposes(table: Table) -> tuple[NDArray[np.str_], list[str]]:
    purposes = [re.sub(r"\W", "", text.lower()) for text in table.texts("purpose")]
    other = sorted(set(purposes).difference(_PURPOSES))
    note = (
        f"{table.name}: only retest, rejected and downgraded leave a piece out, "
        f"so these purposes count as routine: {', '.join(other[:5])}."
    )
    return np.array(purposes), [note] if other else []


def _other_depths(table: Table, stated: float | None) -> list[str]:
    """A width within 5 % of the depth is only a specimen's own measurement."""
    widths = table.floats("width") if table.has("width") else np.empty(0)
    if not len(widths := widths[~np.isnan(widths)]):
        return []
    depth = stated or float(np.median(widths))
    note = (
        f"{table.name} has widths from {widths.min():g} to {widths.max():g} in., but every piece "
        f"is taken as {depth:g} in. deep. Check --test-size, or pick one depth with --where."
    )
    return [note] if (abs(widths / depth - 1) > 0.05).any() else []


def _doubts(found: Evaluation) -> list[str]:
    doubts = [found.kept.sentence] if found.verdict == Verdict.NOT_ENOUGH_DATA else []
    if found.rests_on_exclusions:
        doubts.append(
            f"The value is affirmed only because {found.excluded:,} pieces are left out. With all "
            f"of them: {found.whole.sentence} Affirming it needs the agency's recorded reason."
        )
    elif found.needs_reason:
        doubted = found.kept if found.kept.weak_tail else found.whole
        of = "With nothing left out: " * (doubted is not found.kept)
        doubts.append(f"{of}{doubted.sentence} Affirming it needs the agency's recorded reason.")
    elif found.kept.weak_tail:
        doubts.append(found.kept.sentence)
    if found.kept.cov == 0:
        doubts.append("The results are all equal, which no real tests are.")
    if found.kept.reduce_to and found.reject_rate:
        reduced = found.design.revised(found.kept.reduce_to, found.kept.new_m)
        doubts.append(
            f"The reduced value's control level is {reduced.control_level():,.0f} psi, adjusted. "
            "Mark the rejected lots that are in control at it as routine, and run this again: "
            "the value may fall further (10.6.2.2)."
        )
    return doubts


def _data(found: Analysis) -> dict[str, object]:
    enough = found.verdict != Verdict.NOT_ENOUGH_DATA
    return {
        "n": found.n,
        "distribution": found.characteristic.distribution,
        "characteristic": found.characteristic.value,
        "design_stress": found.design_stress,
        "affirmed": found.verdict == Verdict.AFFIRMED if enough else None,
        "margin": found.margin,
        "reduce_to": found.reduce_to,
        "relative_error": found.characteristic.relative_error,
        "more_needed": found.characteristic.more_needed,
        "cov": found.cov,
        "m": found.recomputed_m,
    }


def _column(design: DesignValue, found: Analysis) -> dict[str, str]:
    at = f" at {design.size:g} in." if design.size else ""
    return {
        "Pieces": f"{found.n:,}",
        "Distribution": str(found.characteristic.distribution or "-"),
        "Characteristic value": figure(found.characteristic.value),
        "Coefficient of variation": figure(found.cov, ".2%"),
        "Recomputed m (10.6.3)": figure(found.recomputed_m, ".2f"),
        f"Design stress{at}": figure(found.design_stress, ",.1f"),
        "Published value": figure(design.value),
        "Margin": figure(found.margin, "+.1%"),
        "Verdict": found.verdict.label,
        "Reduce to": figure(found.reduce_to),
    }


def _text(found: Evaluation) -> str:
    kept, whole = (_column(found.design, each) for each in (found.kept, found.whole))
    if not found.excluded:
        return f"{columns(list(kept.items()), '<>')}\n\n{found.kept.sentence}"
    rows = [("", "With exclusions", "Nothing left out"), *((k, kept[k], whole[k]) for k in kept)]
    rate = f"The reject rate is {figure(found.reject_rate, '.1%')}."
    return f"{columns(rows, '<>>')}\n\n{found.kept.sentence} {rate}"
