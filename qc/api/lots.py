from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Query, Router, Schema
from ninja.pagination import paginate
from pydantic import StrictBool

from ingrade.accounts.api import ApiRequest
from ingrade.api.days import Days
from ingrade.api.inputs import ChangeIn, Input, Time
from ingrade.api.lists import Described, where
from ingrade.api.marks import about_line, brief, its_own
from ingrade.standards import InputError
from qc.actions import lots, shipping
from qc.api.common import visible_line, visible_lines
from qc.api.inputs import LotNumber, on_plant_clock
from qc.clearance import Clearance, Reason, clearances, unknown_lot
from qc.models import Disposition, Line, Lot, LotHold, Shipment
from qc.models.lots import lot_key

router = Router(tags=["lots"])

_ONE = "/lines/{code}/lots/{path:number}"


class LotIn(Input):
    number: str
    started_at: Time
    ended_at: Time


class LotChangeIn(ChangeIn):
    reason: str
    number: str = ""
    started_at: Time | None = None
    ended_at: Time | None = None


class DispositionIn(Input):
    lots: list[LotNumber] = Field(max_length=1000)
    outcome: Disposition.Outcome
    note: str = Field("", description="Needed to regrade or reject")


class ShipmentIn(Input):
    lot: LotNumber
    reference: str = Field(description="The customer, or the bill of lading")
    at: Time | None = None
    has_left: StrictBool = Field(
        False, description="Record it although the lot is not clear, and tell the agency"
    )


class LotOut(Schema):
    line: str
    number: str
    started_at: datetime | None
    ended_at: datetime | None
    may_ship: bool
    verdict: Literal["may_ship", "hold"]
    reason: Reason
    text: str
    edition: int | None


class DispositionOut(Schema):
    id: int
    lot: str = Field(alias="lot.number")
    outcome: Disposition.Outcome
    note: str
    by: str = Field(alias="by.username")
    at: datetime


class ShipmentOut(Schema):
    id: int
    lot: str = Field(alias="lot.number")
    reference: str
    at: datetime
    was_cleared: bool
    by: str = Field(alias="by.username")


class DecidedOut(Schema):
    lots: list[LotOut]


def _told(line: Line, number: str, lot: Lot | None, clearance: Clearance) -> dict[str, Any]:
    return {
        "line": line.code,
        "number": number,
        **{name: lot and getattr(lot, name) for name in ("started_at", "ended_at", "edition")},
        "may_ship": clearance.may_ship,
        "verdict": "may_ship" if clearance.may_ship else "hold",
        "reason": clearance.reason,
        "text": clearance.text,
    }


def _judged(found: Sequence[Lot]) -> list[dict[str, Any]]:
    verdicts: dict[Lot, Clearance] = {}
    for line in {lot.line for lot in found}:
        own = [lot for lot in found if lot.line == line]
        verdicts.update(zip(own, clearances(line, own), strict=True))
    return [_told(lot.line, lot.number, lot, verdicts[lot]) for lot in found]


def _answer(line: Line, number: str) -> dict[str, Any]:
    lot = line.lots.filter(key=lot_key(number)).first()
    return _judged([lot])[0] if lot else _told(line, number, None, unknown_lot())


def _named(line: Line, numbers: Sequence[str | int], field: str) -> list[Lot]:
    keys = {lot_key(str(number)): number for number in numbers}
    found = {lot.key: lot for lot in line.lots.filter(key__in=keys)}
    for key in keys.keys() - found.keys():
        raise InputError(_("The line has no lot %s.") % keys[key], field=field)
    return list(found.values())


@router.get("/lots", response=list[LotOut])
@paginate
@about_line(its_own)
def find_lots(request: ApiRequest, number: str) -> Described:
    """The lots of this number, on any line. If there is none, nothing of that number may ship."""
    found = Lot.objects.filter(line__in=visible_lines(request), key=lot_key(number))
    return Described(found.select_related("line__plant"), _judged)


@router.get("/lines/{code}/lots", response=list[LotOut])
@paginate
def list_lots(
    request: ApiRequest, code: str, days: Query[Days], awaits_disposition: bool | None = None
) -> Described:
    """In the order in which they ended. Only `may_ship` says whether one may ship."""
    line = visible_line(request, code)
    found = line.lots.filter(days.holding("ended_at", line.plant.zone))
    if awaits_disposition is not None:
        held = LotHold.objects.unanswered().filter(episode__line=line).values("lot")
        found = (found.filter if awaits_disposition else found.exclude)(pk__in=held)
    return Described(found, _judged)


@router.post("/lines/{code}/lots", response={201: LotOut})
def record_lot(request: ApiRequest, code: str, given: LotIn) -> dict[str, Any]:
    """The same lot again stores nothing more."""
    line = visible_line(request, code)
    times = [on_plant_clock(getattr(given, n), line.plant, n) for n in ("started_at", "ended_at")]
    lots.record_lots(request.auth, line, [lots.LotEntry(given.number, *times)])
    return _answer(line, given.number)


@router.get(_ONE, response=LotOut)
def get_lot(request: ApiRequest, code: str, number: str) -> dict[str, Any]:
    """Whether a lot may ship. An unknown lot gets a hold."""
    return _answer(visible_line(request, code), number)


@router.patch(_ONE, response=LotOut)
def correct_lot(request: ApiRequest, code: str, number: str, given: LotChangeIn) -> dict[str, Any]:
    """A held lot is corrected only by a manager who didn't record it, and the agency is told."""
    line = visible_line(request, code)
    lot = get_object_or_404(line.lots, key=lot_key(number))
    starts, ends = (
        on_plant_clock(getattr(given, name) or getattr(lot, name), line.plant, name)
        for name in ("started_at", "ended_at")
    )
    lots.correct_lot(
        request.auth, lot, starts, ends, given.reason, seen=given.edition, number=given.number
    )
    return _answer(line, lot.number)


@router.get("/lines/{code}/dispositions", response=list[DispositionOut])
@paginate
def list_dispositions(
    request: ApiRequest,
    code: str,
    days: Query[Days],
    lot: str | None = None,
    outcome: Disposition.Outcome | None = None,
) -> QuerySet[Disposition]:
    line = visible_line(request, code)
    found = Disposition.objects.filter(days.holding("at", line.plant.zone), lot__line=line)
    return where(found.select_related("lot", "by"), lot__key=lot and lot_key(lot), outcome=outcome)


@router.post("/lines/{code}/dispositions", response={201: DecidedOut})
def dispose_of_lots(request: ApiRequest, code: str, given: DispositionIn) -> dict[str, Any]:
    """Release, regrade or reject all of the lots, or none. No release while a hold stands."""
    line = visible_line(request, code)
    named = _named(line, given.lots, "lots")
    shipping.dispose(request.auth, line, named, given.outcome, given.note)
    return {"lots": _judged(named)}


@router.get("/lines/{code}/shipments", response=list[ShipmentOut])
@paginate
def list_shipments(
    request: ApiRequest,
    code: str,
    days: Query[Days],
    lot: str | None = None,
    was_cleared: bool | None = None,
) -> QuerySet[Shipment]:
    line = visible_line(request, code)
    found = Shipment.objects.filter(days.holding("at", line.plant.zone), lot__line=line)
    found = found.select_related("lot", "by")
    return where(found, lot__key=lot and lot_key(lot), was_cleared=was_cleared)


@router.post("/lines/{code}/shipments", response={201: ShipmentOut})
@brief
def record_shipment(request: ApiRequest, code: str, given: ShipmentIn) -> Shipment:
    """409 unless the lot may ship."""
    line = visible_line(request, code)
    [lot] = _named(line, [given.lot], "lot")
    at = given.at and on_plant_clock(given.at, line.plant, "at")
    return shipping.record_shipment(request.auth, lot, given.reference, at, has_left=given.has_left)
