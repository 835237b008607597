"""A period of an SCL line, and a formal evaluation, as archives."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from derivation.scl.models import CertifiedValues
from ingrade.archives import contents
from ingrade.archives.contents import OPTIONS, Archive, recomputes
from ingrade.standards import msr
from ingrade.standards.d5456 import Property
from ingrade.standards.d5456.control import LotSample, Plan
from qc.archives.periods import RESULTS, Period, plans_in
from qc.archives.samples import Archived, add_samples, read_samples
from qc.models.lots import lot_key
from qc.scl.checks.replay import judged_sample, sums_in
from qc.scl.evaluation.findings import findings_of
from qc.scl.evaluation.period import Data
from qc.scl.models import Evaluation
from qc.scl.program import plan_of, product_of
from qc.scl.readings import Results, results_in

_COLUMNS = (
    *("result", "sample", "tested_at", "plan", "test", "outcome", "measure"),
    *("adjusted", "mean", "cusum", "signals"),
)


def add_results(archive: Archive, period: Period) -> None:
    archive.add_json(OPTIONS, period.options)
    names = ("sample", "tested_at", "version__number", "test", "outcome", "figures")
    stored = period.results.values_list(*names).iterator(2000)
    archive.add_table(RESULTS, _COLUMNS, (row for result in stored for row in _rows(*result)))


def _rows(
    key: int, at: datetime, plan: int, test: str, outcome: str, figures: dict[str, Any]
) -> Iterator[tuple[object, ...]]:
    """One for each measure of a sample."""
    for measure, each in sorted(figures.items()):
        yield (
            *(f"{measure} of sample {key}", key, at, plan, test, outcome, measure),
            " ".join(repr(float(value)) for value in each["adjusted"]),
            *(each["mean"], each["cusum"], " ".join(each["signals"])),
        )


def _raw(sample: Archived) -> Results:
    return results_in(readings for readings, _ in sample.pieces)


@recomputes("scl-line")
def line_differences(archive: Archive) -> Iterator[str]:
    options = archive.json(OPTIONS)
    plans, sums = plans_in(options), sums_in(options["state_before"])
    rows: list[tuple[object, ...]] = []
    for sample in read_samples(archive):
        if sample.is_current:
            version, is_retest = plans.at(sample.tested_at), sample.purpose == msr.Purpose.RETEST
            judged = judged_sample(plan_of(version), sample.mode, _raw(sample), is_retest, sums)
            rows += _rows(sample.key, sample.tested_at, version.number, sample.mode, *judged)
    return archive.compare_table(RESULTS, _COLUMNS, rows)


def archive_of(evaluation: Evaluation) -> Archive:
    """With the samples and exclusions that it was drafted on, whatever has changed since."""
    line, findings = evaluation.line, dict(evaluation.findings)
    archive = Archive("scl-evaluation", f"{line.code}, evaluation {evaluation.number}")
    drafted = {row["sample"]: row for row in evaluation.data}
    add_samples(archive, line.samples.filter(uuid__in=drafted))
    basis = findings.pop("basis")
    signature = getattr(evaluation, "signature", None)
    options = {
        "line": line.code,
        "product": product_of(line).name,
        **{name: getattr(evaluation, name) for name in ("starts", "ends", "chosen", "reason")},
        "values": evaluation.values.figures,
        "plan": line.plans.get(number=basis["plan"]).constants,
        "rejected_lots": basis["rejected"],
        "failed_other_tests": basis["failed_otherwise"],
        "left_out": {k: [r["left_out"], r["why"]] for k, r in drafted.items() if r["left_out"]},
        "record_faults": findings.pop("record_faults"),
        "signed": signature
        and {"by": str(signature.by), "at": signature.at, "note": signature.note},
    }
    archive.add_json(OPTIONS, options)
    archive.add_json(contents.RESULTS, findings)
    return archive


@recomputes("scl-evaluation")
def evaluation_differences(archive: Archive) -> Iterator[str]:
    options = archive.json(OPTIONS)
    void = {uuid for uuid, (cause, _) in options["left_out"].items() if cause == "void"}
    samples = [
        LotSample(lot_key(sample.lots), _raw(sample), sample.purpose == msr.Purpose.RETEST)
        for sample in read_samples(archive)
        if sample.uuid not in void
    ]
    rejected, failed = (frozenset(options[n]) for n in ("rejected_lots", "failed_other_tests"))
    findings = findings_of(
        CertifiedValues(figures=options["values"]).values,
        Plan.from_json(options["plan"]),
        Data([], samples, [], rejected, failed),
        {Property(name): psi for name, psi in options["chosen"].items()},
    )
    return archive.compare_json(contents.RESULTS, findings)
