"""`ingrade chart`: a file of shift samples under the default plan, with no retests or restarts."""

import argparse
from fractions import Fraction
from pathlib import Path

from ingrade.console import Output, columns
from ingrade.standards import InputError, msr
from ingrade.standards.msr.grades import same_grade
from ingrade.standards.sizes import dressed_size, nominal_size
from ingrade.tables import Problem, TableError
from ingrade.tables.cli import add_table_options, options_from
from ingrade.tables.errors import listing, name_rows, quote
from qc.sample_table import SampleFile, SampleRows, read_samples, to_piece

_WORDS = {"mean_e": "mean E", "min_e": "minimum E", "strength": "strength"}
_PLAUSIBLE_E = range(300_000, 4_000_001)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="one row a piece, with its sample or time, E, and whether it broke")
    add("--grade", required=True, help="an MSR or MEL grade, such as 1650f-1.5E or M-14")
    add("--size", help="the nominal size, such as 2x4; needed only for loads")
    add(
        "--gauge",
        choices=[gauge.value for gauge in msr.Gauge],
        default=msr.Gauge.MIDSPAN,
        help="where deflections were read (default: midspan)",
    )
    add_table_options(parser)


def run(args: argparse.Namespace) -> Output:
    grade = msr.find_grade(args.grade)
    file = read_samples(args.file, options=options_from(args), needs_time=False)
    warnings = list(file.notes)
    chosen = _choose(file, grade, warnings)
    size = _size(file, chosen, args.size, warnings)
    plan = msr.default_plan(grade, size)
    beam = msr.Beam(*map(Fraction, (*dressed_size(size), plan.span)))
    points = msr.replay(_judged(file, chosen, beam, msr.Gauge(args.gauge), warnings), plan).points

    samples: list[object] = []
    lines = [["Sample", "Pieces", "Mean E", "CUSUM", "Low", "Broken", "Signals"]]
    short, unproved, first = [], [], None
    for i, sample in enumerate(chosen):
        label, measured = sample.label or str(i + 1), int(points.measured[i])
        mean = int(points.moe_sum[i]) / measured if measured else None
        cusum = int(points.cusum[i]) / msr.SCALE
        signals = msr.signal_names(int(points.signals[i]))
        pieces = sum(not piece.is_blank for piece in sample.pieces)
        low, broken = int(points.low[i]), int(points.broken[i]) if points.proofed[i] else None
        samples.append(
            {"sample": label, "mean_moe": mean, "cusum": cusum, "signals": signals}
            | {"mode": sample.mode, "pieces": pieces, "low": low, "broken": broken}
        )
        named = ", ".join(_WORDS[signal] for signal in signals)
        shown = _printable(label) + (" (tension)" if sample.mode == msr.Mode.TENSION else "")
        lines.append([shown, *map(_whole, (pieces, mean, cusum, low, broken)), named])
        if signals and first is None:
            first = (i + 1, f"The first signal is at sample {shown}: {named}.")
        if measured < plan.sample_size and sample.mode == msr.Mode.BENDING:
            short.append(shown)
        if points.proofed[i] < sum(piece.broke is not None for piece in sample.pieces):
            unproved.append(shown)
    if short:
        warnings.append(
            f"A sample with under {plan.sample_size} values of E leaves the CUSUM as it is: "
            f"{listing(short)}."
        )
    if unproved:
        warnings.append(
            "An unbroken piece didn't reach the proof load, and is no pass, in these samples: "
            f"{listing(unproved)}."
        )
    data = {"grade": grade.name, "limit": plan.cusum_limit, "first_signal": first and first[0]}
    verdict = first[1] if first else "No sample signals."
    text = "\n\n".join([_heading(grade, plan), columns(lines, "<>>>>><"), verdict])
    return Output(data | {"samples": samples}, text, warnings)


def _choose(file: SampleFile, grade: msr.Grade, warnings: list[str]) -> list[SampleRows]:
    chosen = file.samples
    grades = dict.fromkeys(sample.grade for sample in chosen if sample.grade)
    if others := [name for name in grades if not same_grade(name, grade.name)]:
        listed = listing([quote(name) for name in others])
        if len(grades) == 1:
            warnings.append(f"The file's grade is {listed}, but it was charted as {grade.name}.")
        else:
            chosen = [sample for sample in chosen if same_grade(sample.grade, grade.name)]
            warnings.append(f"Only the samples of {grade.name} were charted, not {listed}.")
    routine = [sample for sample in chosen if sample.purpose == msr.Purpose.ROUTINE]
    if not routine:
        raise _refusal(file, f"There is no routine sample of {grade.name} to chart.")
    if tests := [sample.row for sample in chosen if sample.purpose != msr.Purpose.ROUTINE]:
        warnings.append(f"Retests and qualifications were left out: from {name_rows(tests)}.")
    return routine


def _size(
    file: SampleFile, chosen: list[SampleRows], given: str | None, warnings: list[str]
) -> str:
    stated = sorted({sample.size for sample in chosen} - {""})
    if len(stated) > 1:
        listed = listing([quote(size) for size in stated])
        raise _refusal(file, f"Each size has its own chart. Choose from {listed} (--where size=).")
    size = given and nominal_size(given)
    if size and stated and [size] != stated:
        raise _refusal(file, f"The file's size is {quote(stated[0])}, not {size}.")
    loaded = [
        (sample.mode, piece.readings.keys())
        for sample in chosen
        for piece in sample.pieces
        if "load" in piece.readings and not {"moe", "mor"} <= piece.readings.keys()
    ]
    unspanned = any(mode == msr.Mode.BENDING and "span" not in has for mode, has in loaded)
    if not unspanned and all({"thickness", "width"} <= has for _, has in loaded):
        return size or "2x4"  # no figure depends on it
    if not size and not stated:
        raise _refusal(file, "Loads need the lumber's size. Give it (--size 2x4).")
    size = size or nominal_size(stated[0])
    if unspanned:
        warnings.append("Where a load has no span, it was taken as 21 times the dressed width.")
    return size


def _judged(
    file: SampleFile,
    chosen: list[SampleRows],
    beam: msr.Beam,
    gauge: msr.Gauge,
    warnings: list[str],
) -> msr.Samples:
    samples, problems, odd = [], [], []
    for place, sample in enumerate(chosen):
        pieces = []
        for row in sample.pieces:
            try:
                pieces.append(
                    piece := to_piece(row.readings, row.broke, msr.Mode(sample.mode), beam, gauge)
                )
            except InputError as error:
                problems.append(Problem(row.row, file.table.header(error.field or ""), str(error)))
                continue
            if piece.moe and piece.moe not in _PLAUSIBLE_E:
                odd.append(row.row)
        samples.append(msr.Sample(place, place, pieces, mode=msr.Mode(sample.mode)))
    if problems:
        raise TableError(problems, file.table.name)
    if odd:
        warnings.append(f"E is outside 300,000 to 4,000,000 psi in {name_rows(odd)}. Check it.")
    return msr.Samples.of(samples)


def _refusal(file: SampleFile, cause: str) -> TableError:
    return TableError([Problem(None, "", cause)], file.table.name)


def _heading(grade: msr.Grade, plan: msr.Plan) -> str:
    bending, tension = (f"{float(plan.proof_stress(mode)):,g}" for mode in msr.Mode)
    return (
        f"{grade.name} under InGrade's default plan, which is no agency's. Stresses are in psi.\n"
        f"The CUSUM adds each mean's shortfall from {plan.cusum_reference:,}, "
        f"and signals at {plan.cusum_limit:,}.\n"
        f"A piece is low under {plan.min_e:,}. "
        f"The proof stress is {bending} in bending and {tension} in tension."
    )


def _whole(figure: float | None) -> str:
    return "-" if figure is None else f"{figure:,.0f}"


def _printable(label: str) -> str:
    return label if label.isprintable() else quote(label)
