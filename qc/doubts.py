"""What the entry page asks about before it stores a sample. None of it changes a verdict."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from ingrade.standards import msr
from ingrade.standards.msr.samples import judge_pieces
from ingrade.ui.figures import figure, plant_time
from qc.entries import Entry
from qc.models import Line
from qc.models.lots import lot_key
from qc.sample_table import to_piece

# As shares of the grade's E: over four standard deviations out, for MSR.
_USUAL_E = (0.5, 1.8)
_USUAL_MOISTURE = (5, 30)


def pieces_needed(plan: msr.Plan, purpose: msr.Purpose) -> int:
    if purpose == msr.Purpose.QUALIFICATION:
        return plan.qualification_sizes[0][0]
    return plan.retest_size if purpose == msr.Purpose.RETEST else plan.sample_size


def doubts_about(entry: Entry, line: Line, plan: msr.Plan, *, si: bool) -> list[str]:
    mode = msr.Mode(entry.mode)
    test = (mode, line.beam(plan.span), msr.Gauge(line.gauge))
    pieces = [to_piece(piece.readings, piece.broke, *test) for piece in entry.pieces]
    sample = msr.Samples.of([msr.Sample(0, 0, pieces, entry.purpose, mode)])
    _low, broken, carried = judge_pieces(sample, plan)
    needs_e = entry.mode == msr.Mode.BENDING
    doubts, untested = [], []
    for place, (piece, entered) in enumerate(zip(pieces, entry.pieces, strict=True)):
        values = {"n": place + 1, "e": figure(piece.moe, "moe", si), "grade": line.grade}
        if piece.moe and not _USUAL_E[0] <= piece.moe / plan.e <= _USUAL_E[1]:
            doubts.append(_("Piece %(n)d has an E of %(e)s, which is far from %(grade)s.") % values)
        moisture = entered.readings.get("moisture")
        if moisture and not _USUAL_MOISTURE[0] <= moisture.base <= _USUAL_MOISTURE[1]:
            doubts.append(_("Piece %(n)d has an unusual moisture content.") % values)
        if entered.note and piece.broke is False and carried[place]:
            message = _("Piece %(n)d has a failure note but isn't marked as broken, so it passes.")
            doubts.append(message % values)
        if piece.broke and not broken[place]:
            doubts.append(_("Piece %(n)d broke above the proof load, so it passes.") % values)
        elif piece.broke is False and not carried[place]:
            message = _(
                "Piece %(n)d didn't reach the proof load, so it is no pass. If it broke, mark it."
            )
            doubts.append(message % values)
        elif piece.broke is None or (needs_e and piece.moe is None and not piece.broke):
            untested.append(place + 1)
    if untested and len(pieces) - len(untested) < pieces_needed(plan, entry.purpose):
        message = _("No value for piece %(n)s. The sample would be short, and clear no lumber.")
        listed = ", ".join(map(str, untested[:6])) + (", …" if untested[6:] else "")
        doubts.append(message % {"n": listed})
    elif needs_e and entry.purpose == msr.Purpose.ROUTINE:
        is_short = sum(piece.moe is not None for piece in pieces) < plan.sample_size
        if is_short and broken.sum() < plan.breaks_in_sample:
            message = _(
                "A broken piece has no E, so the sample would be short and clear no lumber. "
                "Give its E, or add a row and test one more piece."
            )
            doubts.append(message)
    return [*doubts, *_misplaced(entry, line)]


def _misplaced(entry: Entry, line: Line) -> Iterator[str]:
    """Slips that would keep a bad sample from holding its lumber."""
    since = line.kind.since(line)
    if since and entry.tested_at and entry.tested_at < since:
        message = _("The time is before the line opened, %(at)s, so the sample would hold nothing.")
        yield message % {"at": plant_time(since, line.plant)}
    for name in entry.lots:
        key = lot_key(name)
        parts = {*re.split(r"[\s/&+.-]+", key)}
        if len(parts) > 1:
            known = {*line.lots.filter(key__in=[key, *parts]).values_list("key", flat=True)}
            if known == parts:
                yield _("%(name)s would be one lot. Separate lots with commas.") % {"name": name}
