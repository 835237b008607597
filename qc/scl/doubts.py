"""What is asked about before a sample is stored. None of it changes a verdict.

Only the page asks about a value that can only fail: a program might never send it again.
"""

from math import inf

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.standards import InputError, msr
from ingrade.standards.d5456.control import Limits, Measure, QaTest
from qc.entries import Entry, checked
from qc.models import Line, Lot
from qc.models.lots import lot_key
from qc.scl import wording
from qc.scl.program import Program, plan_of

# As shares of the plan's target. Outside them a value is more likely a slip than a result.
_USUAL = (0.5, 2.2)
# These tests are judged on the mean, which one slipped decimal mark can carry past its limit.
_OFF_LIMIT = 5  # times


def pieces_needed(program: Program, test: QaTest, purpose: str, lot: Lot | None) -> int:
    if purpose == msr.Purpose.RETEST:
        return program.plan_at(timezone.now()).schedules[test].retest_pieces
    return program.frequency(test, lot.started_at if lot else timezone.now()).pieces


def _usual(limits: Limits) -> tuple[float, float]:
    if limits.target:
        return _USUAL[0] * float(limits.target), _USUAL[1] * float(limits.target)
    given = [float(x) for x in (limits.least_piece, limits.least_mean, limits.most_mean) if x]
    return min(given) / _OFF_LIMIT, max(given) * _OFF_LIMIT


def believable(limits: Limits) -> tuple[float, float]:
    """Outside this range, one value could make a failing sample pass."""
    low, high = _usual(limits)
    has_floor = limits.least_piece or limits.least_mean
    return low if limits.most_mean else -inf, high if has_floor else inf


def require_believable(entry: Entry, line: Line) -> None:
    """The page's question, for the API."""
    version = line.version_at(entry.tested_at)
    for place, piece in enumerate(checked(entry, line, version).pieces):
        for name, reading in piece.readings.items():
            low, high = believable(plan_of(version).limits[Measure(name)])
            if not low <= float(reading.base) <= high:
                message = _(
                    "%s is far from the plan's limits, and could pass a failing sample. "
                    "If it is right, send it again with `confirmed` true."
                )
                raise InputError(message % reading, field=f"pieces[{place}].{name}")


def doubts_about(entry: Entry, line: Line, *, si: bool) -> list[str]:
    assert entry.tested_at
    program, test, doubts = Program(line), QaTest(entry.mode), []
    lot = line.lots.filter(key=lot_key(entry.lots[0])).first()
    if lot is None:
        text = _("No lot %s is recorded yet. The sample will count once it is.")
        doubts.append(text % entry.lots[0])
    elif entry.tested_at < lot.started_at:
        doubts.append(_("Lot %s was made after this test, so the sample won't clear it.") % lot)
    elif entry.purpose == msr.Purpose.RETEST and not lot.holds.filter(episode__failure__test=test):
        doubts.append(_("Lot %s is not held in this test, so no re-examination is due.") % lot)
    limits = program.plan_at(entry.tested_at).limits
    for number, piece in enumerate(entry.pieces, 1):
        for name, reading in piece.readings.items():
            measure = Measure(name)
            low, high = _usual(limits[measure])
            if not low <= float(reading.base) <= high:
                text = _("Piece %(n)d has %(value)s, which is far from the plan's limits.")
                value = wording.figure(reading.base, measure, si)
                doubts.append(text % {"n": number, "value": value})
    tested = min(sum(m in piece.readings for piece in entry.pieces) for m in test.measures)
    if tested < (needed := pieces_needed(program, test, entry.purpose, lot)):
        text = _("The plan asks for %(needed)d pieces. Complete in this sample: %(n)d.")
        doubts.append(text % {"needed": needed, "n": tested})
    return doubts
