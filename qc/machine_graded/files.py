"""A file's samples, checked against one machine-graded line."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from ingrade.imports.columns import Expected, common
from ingrade.standards import msr
from ingrade.standards.msr.grades import same_grade
from ingrade.standards.sizes import dressed_size
from ingrade.tables import ReadOptions, TableError
from ingrade.tables.cells import Mask
from ingrade.tables.coded import Coded
from ingrade.ui.figures import unit_of
from qc import doubts
from qc.files.checking import check, outside, screen, versions_at
from qc.machine_graded.readings import POSSIBLE
from qc.machine_graded.untimed import in_their_shifts
from qc.models import Line
from qc.sample_table import SampleColumns, SampleFile, SampleRows, read_samples
from qc.sample_table.rows import Faults

_LOADS = ("load", "test_load")


def expected_columns(line: Line, si: bool) -> list[Expected]:
    return [
        Expected("tested_at", _("The date and time of the test"), needed=True),
        Expected("sample", _("A label that the pieces of one sample share")),
        Expected("piece", _("The piece's number or label")),
        Expected("moe", _("E; or give load and deflection"), unit_of("moe", si), needed=True),
        Expected("broke", _("Whether it broke under the proof load: yes or no")),
        Expected("mor", _("The stress at which it broke"), unit_of("stress", si)),
        Expected("purpose", _("Routine if empty, or retest or qualification")),
        Expected("mode", _("Bending if empty, or tension")),
        Expected("lot", _("The lots that the sample stands for")),
        *common("tester", "note"),
    ]


def pieces_needed(line: Line, sample: SampleRows) -> int:
    assert sample.tested_at
    return doubts.pieces_needed(line.version_at(sample.tested_at).plan, sample.purpose)


def read_file(line: Line, content: bytes | Path, name: str, options: ReadOptions) -> SampleFile:
    file = read_samples(content, name=name, options=options, needs_time=True)
    samples, notes = in_their_shifts(file.columns, line.plant, options.zone())
    samples, faults = _with_spans(line, samples), Faults(file.table)
    _check_product(line, samples, faults)
    doubtful = screen(samples, POSSIBLE) | samples.with_any(_odd_loads(line, samples))
    check(line, samples, doubtful, faults)
    if faults.problems:
        raise TableError(faults.problems, name, faults.unlisted)
    return SampleFile(samples, [*file.notes, *notes])


def _check_product(line: Line, samples: SampleColumns, faults: Faults) -> None:
    message = _("The file has %(theirs)s, but the line makes %(ours)s. Choose its rows with where.")
    firsts = samples.pieces.places[samples.starts[:-1]]
    grade = line.grade_values.name
    for column, texts, ours in (
        ("grade", samples.grades, grade),
        ("size", samples.sizes, line.size),
    ):
        for code in np.unique(texts.codes).tolist():
            text = texts.texts[code]
            if text not in ("", ours) and not (column == "grade" and same_grade(text, grade)):
                faults.at(
                    firsts[texts.codes == code], column, message % {"theirs": text, "ours": ours}
                )


def _in_tension(samples: SampleColumns) -> Mask:
    return samples.modes.test(lambda mode: mode == msr.Mode.TENSION)


def _with_spans(line: Line, samples: SampleColumns) -> SampleColumns:
    """As `checked_readings` does: a load is stored with its span."""
    pieces = samples.pieces
    if not (lacks := pieces.with_any(*_LOADS) & ~pieces.with_any("span")).any():
        return samples
    versions, which = versions_at(line, samples.ticks)
    spans = [
        f"{span:f}" for version in versions for span in (version.plan.span, version.plan.gauge)
    ]
    codes = samples.for_pieces(1 + 2 * which + _in_tension(samples))
    return replace(samples, pieces=replace(pieces, spans=Coded.of(["", *spans], codes * lacks)))


def _odd_loads(line: Line, samples: SampleColumns) -> Mask:
    """The pieces whose loads may give no E or stress that lumber can have."""
    pieces = samples.pieces
    loaded, bent = pieces.with_any(*_LOADS), pieces.with_any("deflection")
    if not loaded.any():
        return bent
    tension = samples.for_pieces(_in_tension(samples)).astype(bool)
    spans = np.array([float(span or "nan") for span in pieces.spans.texts])[pieces.spans.codes]
    thickness, width = dressed_size(line.size)
    usual = [np.array(float(thickness)), np.array(float(width)), spans]
    given = map(pieces.floats, ("thickness", "width", "span"))
    sides = [np.where(np.isnan(own), other, own) for own, other in zip(given, usual, strict=True)]
    one, gauge = Fraction(1), msr.Gauge(line.gauge)

    def per_pound(formula: Callable[[msr.Beam], Fraction]) -> NDArray[np.float64]:
        """Each formula is a product of powers of the beam's sides, so three probes give it."""
        unit = formula(msr.Beam(one, one, one))
        found = np.full(len(loaded), float(unit))
        for place, side in enumerate(sides):
            doubled = msr.Beam(*(one + (n == place) for n in range(3)))
            found *= side ** np.log2(float(formula(doubled) / unit))
        return found

    load, test_load = map(pieces.floats, _LOADS)
    with np.errstate(all="ignore"):
        moe = per_pound(lambda beam: msr.moe_from_deflection(one, one, beam, gauge))
        moe *= np.where(np.isnan(test_load), load, test_load) / pieces.floats("deflection")
        bending = per_pound(lambda beam: msr.stress_from_load(one, beam, msr.Mode.BENDING))
        pulling = per_pound(lambda beam: msr.stress_from_load(one, beam, msr.Mode.TENSION))
        stress = load * np.where(tension, pulling, bending)
    odd = outside(moe, *POSSIBLE["moe"][:2]) | outside(stress, *POSSIBLE["mor"][:2])
    return np.asarray(odd | (bent & (tension | ~loaded)))
