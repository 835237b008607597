from dataclasses import replace
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.days import Days
from ingrade.api.inputs import ReasonIn
from ingrade.api.lists import where
from ingrade.api.marks import brief
from ingrade.standards import msr
from ingrade.standards.d5456.control import QaTest
from qc.actions import samples
from qc.api.common import visible_line
from qc.api.inputs import CorrectionIn, SampleIn
from qc.api.outputs import FactState, SampleDetail, SampleOut, in_state
from qc.entries import Entry
from qc.models import Line, LotMention, Sample
from qc.models.lots import lot_key
from qc.permissions import ENTER_TESTS
from qc.scl.records import tester_of

router = Router(tags=["samples"])

ONE = "/lines/{code}/samples/{uuid:id}"


def _samples(line: Line) -> QuerySet[Sample]:
    related = ("recorded_by", "supersedes", "correction", "void")
    return line.samples.published().in_order().select_related(*related).prefetch_related("pieces")


def _question(request: ApiRequest, line: Line, entry: Entry) -> None:
    request.auth.require(ENTER_TESTS, line)
    line.kind.require_believable(entry, line)


@router.get("/lines/{code}/samples", response=list[SampleDetail])
@paginate
def list_samples(
    request: ApiRequest,
    code: str,
    days: Query[Days],
    state: FactState = "current",
    purpose: msr.Purpose | None = None,
    mode: QaTest | None = None,
    lot: str | None = None,
    label: str | None = None,
) -> QuerySet[Sample]:
    """In time order, with their pieces. By default, those that the checks see."""
    line = visible_line(request, code)
    found = _samples(line).filter(
        in_state(Sample, state), days.holding("tested_at", line.plant.zone)
    )
    if lot is not None:
        found = found.filter(pk__in=LotMention.objects.filter(key=lot_key(lot)).values("sample"))
    return where(found, purpose=purpose, mode=mode, label=label)


@router.post("/lines/{code}/samples", response={201: SampleOut})
@brief
def record_sample(request: ApiRequest, code: str, given: SampleIn) -> Sample:
    """Store a routine sample, a retest or a qualification sample, whatever the line's state."""
    line = visible_line(request, code)
    entry = given.entry(line)
    if not given.confirmed:
        _question(request, line, entry)
    return samples.record_sample(request.auth, line, entry)


@router.get(ONE, response=SampleDetail)
def get_sample(request: ApiRequest, code: str, id: UUID) -> Sample:
    return get_object_or_404(_samples(visible_line(request, code)), uuid=id)


@router.post(f"{ONE}/correct", response={201: SampleDetail})
def correct_sample(request: ApiRequest, code: str, id: UUID, given: CorrectionIn) -> Sample:
    """Supersede it with a new sample of the same purpose and test. A hold that it caused stays."""
    old = get_sample(request, code, id)
    entry = given.entry(old)
    if old.line.scl_product_id and not entry.tested_by:
        entry = replace(entry, tested_by=tester_of(old))  # or the corrector would be its tester
    if given.pieces and not given.confirmed:
        _question(request, old.line, entry)
    return samples.correct_sample(request.auth, old, entry, given.reason)


@router.post(f"{ONE}/void", response=SampleDetail)
def void_sample(request: ApiRequest, code: str, id: UUID, given: ReasonIn) -> Sample:
    """It stays on record and leaves the checks. A hold that it caused stays."""
    samples.void_sample(request.auth, get_sample(request, code, id), given.reason)
    return get_sample(request, code, id)
