"""Holds, and the decisions that bring a line back into control."""

from datetime import datetime
from typing import Literal
from uuid import UUID

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, File, Form, Query, Router, Schema, UploadedFile
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.days import Days
from ingrade.api.forms import valid
from ingrade.api.inputs import Id, Input, NoteIn, ReasonIn, Time
from ingrade.api.lists import where
from ingrade.standards import InputError
from qc.actions import cycle, holds
from qc.actions.plans import Letter
from qc.api.common import graded_line, visible_line
from qc.api.inputs import on_plant_clock
from qc.api.samples import ONE
from qc.forms.decisions import AgencyForm
from qc.models import Decision, Episode, Hold, Line, LotHold, Sample
from qc.scl.actions import corrective

router = Router(tags=["holds"])

_HOLD = "/lines/{code}/holds/{int:id}"
_Kind = Literal["opening", "corrective_action", "witness", "hold_lifted"]


class CorrectiveActionIn(Input):
    cause: str
    correction: str = Field(description="What was done about it")
    at: Time | None = None
    hold_id: Id | None = Field(None, description="SCL only: the hold of the failure")


class HoldOut(Schema):
    id: int
    state: Hold = Field(alias="hold")
    is_open: bool = Field(description="The results still call for it, so only tests can end it")
    awaits_review: bool = Field(description="They no longer do, so a second person may lift it")
    cause_gone: bool
    signals: list[str]
    raised_at: datetime
    held_from: datetime = Field(alias="hold_from")
    held_until: datetime | None = Field(alias="hold_until")
    first_sample_id: UUID | None = Field(None, alias="first_sample.uuid")
    lots: list[str] = Field(description="Every lot that it has reached")

    @staticmethod
    def resolve_signals(episode: Episode) -> list[str]:
        if hasattr(episode, "failure"):
            return [".".join(cause) for cause in episode.failure.causes]
        return episode.causes

    @staticmethod
    def resolve_lots(episode: Episode) -> list[str]:
        return [hold.lot.number for hold in episode.lot_holds.all()]


class DecisionOut(Schema):
    id: int
    kind: _Kind
    at: datetime
    recorded_at: datetime
    by: str = Field(alias="by.username")
    text: str = Field(description="The certificate, correction, note or reason")
    cause: str = Field("", alias="details.cause")
    letter: str = Field("", alias="details.letter")
    sample_id: UUID | None = Field(None, alias="sample.uuid")
    hold_id: int | None = Field(alias="episode_id")


def _holds(line: Line) -> QuerySet[Episode]:
    reached = Prefetch("lot_holds", LotHold.objects.select_related("lot"))
    return line.episodes.select_related("first_sample", "failure").prefetch_related(reached)


@router.get("/lines/{code}/holds", response=list[HoldOut])
@paginate
def list_holds(
    request: ApiRequest, code: str, days: Query[Days], settled: bool | None = None
) -> QuerySet[Episode]:
    """Oldest first. One that isn't settled is open, or awaits review."""
    line = visible_line(request, code)
    found = _holds(line).filter(days.holding("started_at", line.plant.zone))
    if settled is None:
        return found
    return (found.exclude if settled else found.filter)(pk__in=line.episodes.unsettled())


@router.get(_HOLD, response=HoldOut)
def get_hold(request: ApiRequest, code: str, id: int) -> Episode:
    return get_object_or_404(_holds(visible_line(request, code)), pk=id)


@router.post(f"{_HOLD}/lift", response=HoldOut)
def lift_hold(request: ApiRequest, code: str, id: int, given: ReasonIn) -> Episode:
    """409 unless it awaits review, and for whoever changed the results behind it."""
    holds.lift_hold(request.auth, get_hold(request, code, id), given.reason)
    return get_hold(request, code, id)


@router.get("/lines/{code}/decisions", response=list[DecisionOut])
@paginate
def list_decisions(
    request: ApiRequest, code: str, days: Query[Days], kind: _Kind | None = None
) -> QuerySet[Decision]:
    line = visible_line(request, code)
    found = line.decisions.filter(days.holding("at", line.plant.zone))
    return where(found.select_related("by", "sample"), kind=kind)


@router.post("/lines/{code}/corrective-actions", response={201: DecisionOut})
def record_corrective_action(request: ApiRequest, code: str, given: CorrectiveActionIn) -> Decision:
    line = visible_line(request, code)
    said = given.cause, given.correction, given.at and on_plant_clock(given.at, line.plant, "at")
    if not line.scl_product_id:
        if given.hold_id:
            raise InputError(_("This doesn't apply here."), field="hold_id")
        return cycle.record_corrective_action(request.auth, line, *said)
    failure = line.failures.filter(episode__cause_gone=False, pk=given.hold_id).first()
    if failure is None:
        raise InputError(_("Give the hold of a failure that stands."), field="hold_id")
    return corrective.record_corrective_action(request.auth, failure, *said)


def _sample(request: ApiRequest, code: str, id: UUID) -> Sample:
    return get_object_or_404(graded_line(request, code).samples.published(), uuid=id)


def letter_of(reference: str, file: UploadedFile) -> Letter | None:
    return valid(AgencyForm({"letter": reference}, {"file": file}, by_letter=True)).the_letter()


@router.post(f"{ONE}/witness", response={201: DecisionOut})
def witness_sample(request: ApiRequest, code: str, id: UUID, given: NoteIn) -> Decision:
    """The agency saw this qualification sample tested. Whoever entered it can't say so."""
    return cycle.witness(request.auth, _sample(request, code, id), given.note)


@router.post(f"{ONE}/witness-by-letter", response={201: DecisionOut})
def witness_sample_by_letter(
    request: ApiRequest,
    code: str,
    id: UUID,
    letter: Form[str],
    file: File[UploadedFile],
    note: Form[str] = "",
) -> Decision:
    """For an agency with no login here. `letter` is its reference and date, and `file` a copy."""
    return cycle.witness(request.auth, _sample(request, code, id), note, letter_of(letter, file))
