from datetime import datetime
from typing import Any, Literal

from django.shortcuts import get_object_or_404
from ninja import Router, Schema, Status

from ingrade.accounts.api import ApiRequest
from ingrade.ui.api_errors import ERRORS
from qc.actions.lots import LotEntry, record_lots
from qc.api.inputs import Input, Time, on_plant_clock
from qc.clearance import Reason, clearances, unknown_lot
from qc.models import Line
from qc.models.lots import lot_key

router = Router(tags=["lots"])


class LotIn(Input):
    number: str
    started_at: Time
    ended_at: Time


class LotOut(Schema):
    number: str
    started_at: datetime | None
    ended_at: datetime | None
    may_ship: bool
    verdict: Literal["may_ship", "hold"]
    reason: Reason
    text: str


def _line(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(Line.objects.visible_to(request.auth.person()), code=code)


def _answer(line: Line, number: str) -> dict[str, Any]:
    lot = line.lots.filter(key=lot_key(number)).first()
    clearance = clearances(line, [lot])[0] if lot else unknown_lot()
    return {
        "number": lot.number if lot else number,
        "started_at": lot and lot.started_at,
        "ended_at": lot and lot.ended_at,
        "may_ship": clearance.may_ship,
        "verdict": "may_ship" if clearance.may_ship else "hold",
        "reason": clearance.reason,
        "text": clearance.text,
    }


@router.post("/lines/{code}/lots", response={201: LotOut, **ERRORS})
def post_lot(request: ApiRequest, code: str, lot: LotIn) -> Any:
    """Record a lot. The same lot again stores nothing more."""
    line = _line(request, code)
    times = [on_plant_clock(getattr(lot, name), line, name) for name in ("started_at", "ended_at")]
    record_lots(request.auth, line, [LotEntry(lot.number, *times)])
    return Status(201, _answer(line, lot.number))


@router.get("/lines/{code}/lots/{path:number}", response={200: LotOut, **ERRORS})
def get_lot(request: ApiRequest, code: str, number: str) -> dict[str, Any]:
    """Whether a lot may ship. An unknown lot gets a hold."""
    return _answer(_line(request, code), number)
