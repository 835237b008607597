"""Recording lots, and correcting their times."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from django.db.models import Q
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.text import clean_text
from qc import notices
from qc.actions.revisions import locked, require_checked
from qc.clearance import clearances
from qc.entries import check_past, lot_number
from qc.models import Line, Lot, LotHold
from qc.models.lots import lot_key
from qc.permissions import ENTER_TESTS, MANAGE

MOST_LOTS = 20_000
_LONGEST = timedelta(days=31)


@dataclass(frozen=True)
class LotEntry:
    number: str
    started_at: datetime
    ended_at: datetime

    def checked(self, line: Line) -> "LotEntry":
        number = lot_number(self.number, "number")
        starts, ends = self.started_at.astimezone(UTC), self.ended_at.astimezone(UTC)
        check_past(starts, line.plant, "started_at")
        check_past(ends, line.plant, "ended_at")
        if ends <= starts:
            raise InputError(_("Production must end after it starts."), field="ended_at")
        if ends - starts > _LONGEST:
            raise InputError(_("A lot can span at most 31 days."), field="ended_at")
        return LotEntry(number, starts, ends)


def check_count(lots: int) -> None:
    if lots > MOST_LOTS:
        raise InputError(_("The most is %(n)s lots at once.") % {"n": f"{MOST_LOTS:,}"})


def given_twice(number: str) -> InputError:
    message = _("Lot %(number)s is already given with other times.")
    return InputError(message % {"number": number}, field="number")


def record_lots(actor: Actor, line: Line, entries: Sequence[LotEntry], **file: str) -> list[Lot]:
    """All or nothing. Returns the new lots: one that the line has, with its times, is skipped."""
    actor.require(ENTER_TESTS, line)
    check_count(len(entries))
    entries = [entry.checked(line) for entry in entries]
    with locked(line) as line:
        keys = [lot_key(entry.number) for entry in entries]
        known = {lot.key: lot for lot in line.lots.filter(key__in=keys)}
        new = []
        for key, entry in zip(keys, entries, strict=True):
            if key not in known:
                known[key] = Lot(line=line, key=key, recorded_by=actor.user, **vars(entry))
                new.append(known[key])
            elif (known[key].started_at, known[key].ended_at) != (entry.started_at, entry.ended_at):
                raise given_twice(entry.number)
        if new:
            Lot.objects.bulk_create(new, batch_size=1000)
            line.kind.hold_new_lots(line, new)
            rows = [[lot.number, lot.started_at, lot.ended_at] for lot in new]
            chain.record(actor, "lots.recorded", line, line, lots=rows, **file)
    return new


def withdraw_lots(actor: Actor, line: Line, keys: Sequence[int], reason: str) -> int:
    """For lots that were imported by mistake. One that anything has happened to must stay."""
    actor.require(ENTER_TESTS, line)
    reason = clean_text(reason, "reason", 4000, required=True)
    actor.person()
    with locked(line) as line:
        require_checked(line)
        lots = line.lots.filter(pk__in=keys)
        used = lots.filter(
            Q(holds__isnull=False) | Q(dispositions__isnull=False) | Q(shipments__isnull=False)
        ).first()
        if used:
            message = _("Lot %s has been held, disposed of or shipped, so these lots stay.")
            raise Refused(message % used)
        if not (found := list(lots)):
            raise Refused(_("This file has no lot left to void."))
        for lot in found:
            line.kind.check_renumbering(lot)
        rows = [[lot.number, lot.started_at, lot.ended_at] for lot in found]
        lots.delete()
        line.kind.lots_settled(line, [])
        chain.record(actor, "lots.withdrawn", line, line, lots=rows, reason=reason)
    return len(rows)


def correct_lot(
    actor: Actor,
    lot: Lot,
    started_at: datetime,
    ended_at: datetime,
    reason: str,
    *,
    seen: int,
    number: str = "",
) -> None:
    """New times could take a lot out of a hold, so that needs a second person, and is reported."""
    actor.require(ENTER_TESTS, lot.line)
    reason = clean_text(reason, "reason", 4000, required=True)
    entry = LotEntry(number or lot.number, started_at, ended_at).checked(lot.line)
    with locked(lot.line) as line:
        require_checked(line)
        if lot.shipments.exists() or lot.dispositions.exists():
            raise Refused(_("This lot has shipped or been disposed of, so its times stay."))
        was_held = LotHold.objects.filter(lot=lot).exists()
        if was_held and (not actor.may(MANAGE, line) or actor.user == lot.recorded_by):
            raise Refused(_("This lot is held. A manager who didn't record it must correct it."))
        lot.claim(seen)
        if line.lots.filter(key=lot_key(entry.number)).exclude(pk=lot.pk).exists():
            raise InputError(_("Another lot has this number."), field="number")
        if lot_key(entry.number) != lot.key:
            line.kind.check_renumbering(lot)
        was_clear = clearances(line, [lot])[0].may_ship
        before = [lot.number, lot.started_at, lot.ended_at]
        lot.number, lot.key = entry.number, lot_key(entry.number)
        lot.started_at, lot.ended_at = entry.started_at, entry.ended_at
        lot.save()
        line.kind.hold_new_lots(line, [lot])
        if was_held or (not was_clear and clearances(line, [lot])[0].may_ship):
            report([notices.held_lot_corrected(lot, actor.person(), reason)])
        after = [lot.number, lot.started_at, lot.ended_at]
        chain.record(actor, "lot.corrected", lot, line, before=before, after=after, reason=reason)
