"""What becomes of a lot. Each is decided under the line's lock."""

from collections.abc import Sequence
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.audit import chain, seals
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.text import clean_text
from qc import notices
from qc.actions.revisions import locked, require_checked
from qc.clearance import Reason, clearances
from qc.entries import check_past
from qc.models import Disposition, Line, Lot, Shipment
from qc.permissions import ENTER_TESTS


def dispose(
    actor: Actor, line: Line, lots: Sequence[Lot], outcome: Disposition.Outcome, note: str = ""
) -> None:
    """All of the lots, or none."""
    actor.require(ENTER_TESTS, line)
    is_release = outcome == Disposition.Outcome.RELEASED
    note = clean_text(note, "note", 4000, required=not is_release)
    with locked(line) as line:
        if is_release:
            require_checked(line)
        lots = list(line.lots.filter(pk__in=[lot.pk for lot in lots]))
        if not lots:
            raise InputError(_("Choose at least one lot."), field="lots")
        for lot, clearance in zip(lots, clearances(line, lots), strict=True):
            is_final = clearance.reason in (Reason.REGRADED, Reason.REJECTED)
            if is_final or (is_release and clearance.reason != Reason.AWAITS_RELEASE):
                why = _("It isn't held.") if clearance.may_ship else clearance.text
                values = {"lot": lot, "outcome": outcome.label.lower(), "why": why}
                raise Refused(_("Lot %(lot)s can't be %(outcome)s. %(why)s") % values)
        decided = Disposition.objects.bulk_create(
            Disposition(
                lot=lot, outcome=outcome, note=note, by=actor.person(), revision=line.revision
            )
            for lot in lots
        )
        seals.include(decided)
        if not is_release:
            what = _("%(who)s recorded it as %(outcome)s.") % {
                "who": actor.person(),
                "outcome": outcome,
            }
            # The rest are listed for recall.
            unheld = [lot for lot in lots if not lot.holds.exists()]
            report(notices.shipped_in_doubt(f"disposed:{lots[0].pk}", line, unheld, what))
        line.kind.lots_settled(line, lots)
        numbers = [lot.number for lot in lots]
        chain.record(actor, f"lots.{outcome}", line, line, lots=numbers, note=note)


def record_shipment(
    actor: Actor, lot: Lot, reference: str, at: datetime | None = None, *, has_left: bool = False
) -> Shipment:
    """Refused unless the lot may ship. One that `has_left` anyway is recorded, and reported."""
    actor.require(ENTER_TESTS, lot.line)
    reference = clean_text(reference, "reference", 200, required=True)
    if at:
        check_past(at, lot.line.plant, "at")
    with locked(lot.line) as line:
        lot = line.lots.get(pk=lot.pk)
        if at and at < lot.started_at:
            raise InputError(_("This is before the lot was made."), field="at")
        if earlier := lot.shipments.filter(reference=reference).first():
            return earlier  # a form that was sent twice
        (clearance,) = clearances(line, [lot])
        if not clearance.may_ship and not has_left:
            raise Refused(
                _("Lot %(lot)s may not ship. %(why)s") % {"lot": lot, "why": clearance.text}
            )
        shipment = lot.shipments.create(
            at=at or timezone.now(),
            reference=reference,
            was_cleared=clearance.may_ship,
            by=actor.person(),
        )
        if not clearance.may_ship:
            line.kind.lots_settled(line, [lot])
            holding = [line.kind.finding(hold.episode) for hold in lot.holds.all()]
            report([*holding, notices.shipped_uncleared(shipment, clearance.text)])
        details = {"at": shipment.at, "reference": reference, "cleared": clearance.may_ship}
        chain.record(actor, "lot.shipped", lot, line, number=lot.number, **details)
    return shipment
