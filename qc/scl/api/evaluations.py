"""Formal evaluations, and the line that a product needs for them."""

from datetime import date, datetime
from typing import Literal

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from derivation.scl.api.products import visible_product
from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE
from ingrade.api.forms import in_psi, renamed, typed, valid
from ingrade.api.inputs import Day, Input, NoteIn, Number
from ingrade.api.lists import opposite, where
from ingrade.facts.files import path_of
from ingrade.reports import download
from qc.api.common import scl_line
from qc.api.setup import LineSetUpOut
from qc.models import Line
from qc.scl.actions import evaluations, lines
from qc.scl.api.results import ValueOut
from qc.scl.evaluation.report import evaluation_pdf
from qc.scl.forms.decisions import DraftForm, LineForm
from qc.scl.models import Evaluation

router = Router(tags=["structural composite lumber"])

_ALL = "/lines/{code}/scl/evaluations"
_ONE = _ALL + "/{int:number}"


class SclLineIn(Input):
    code: str
    starts_on: Day = Field(description="Earlier lots are never cleared")


class EvaluationIn(Input):
    reduce_to: dict[Literal["fb", "e", "ft"], Number] = Field(
        {}, description="Lower values that the producer chooses anyway, psi"
    )
    reason: str = ""


class EvaluationSignatureOut(Schema):
    by: str = Field(alias="by.username")
    at: datetime
    note: str
    issued_version: int | None = Field(None, alias="issued.version")
    sha256: str = Field(alias="file_digest", description="Of the PDF")


class EvaluationOut(Schema):
    number: int
    starts: datetime
    ends: datetime
    due_on: date
    by: str | None = Field(None, alias="by.username")
    reduce_to: dict[str, float] = Field(alias="chosen")
    reason: str
    is_conclusive: bool
    values: list[ValueOut] = Field(alias="findings.values")
    reduced_values: list[ValueOut] | None = Field(
        None, alias="findings.reduction.values", description="What signing issues, if anything"
    )
    signature: EvaluationSignatureOut | None = None


@router.post("/scl/products/{int:id}/line", response={201: LineSetUpOut})
def add_scl_line(request: ApiRequest, id: int, given: SclLineIn) -> Line:
    """Start daily quality assurance on the default plan, which the agency has yet to approve."""
    values = valid(LineForm(typed(given))).cleaned_data
    return lines.create_line(request.auth, visible_product(request, id), **values)


def _evaluations(request: ApiRequest, code: str) -> QuerySet[Evaluation]:
    return scl_line(request, code).evaluations.select_related(
        "by", "signature__by", "signature__issued"
    )


@router.get(_ALL, response=list[EvaluationOut])
@paginate
def list_evaluations(
    request: ApiRequest, code: str, signed: bool | None = None
) -> QuerySet[Evaluation]:
    return where(_evaluations(request, code).defer("data"), signature__isnull=opposite(signed))


@router.post(_ALL, response={201: EvaluationOut})
def draft_evaluation(request: ApiRequest, code: str, given: EvaluationIn) -> Evaluation:
    """Of the period up to now. 409 while the line's checks are pending."""
    line = scl_line(request, code)
    data = {name: in_psi(value) for name, value in given.reduce_to.items()}
    with renamed({name: f"reduce_to.{name}" for name in data}):
        chosen = valid(DraftForm(data, si=False)).chosen
        return evaluations.draft_evaluation(request.auth, line, chosen, given.reason)


@router.get(_ONE, response=EvaluationOut)
def get_evaluation(request: ApiRequest, code: str, number: int) -> Evaluation:
    return get_object_or_404(_evaluations(request, code), number=number)


@router.post(f"{_ONE}/sign", response=EvaluationOut)
def sign_evaluation(request: ApiRequest, code: str, number: int, given: NoteIn) -> Evaluation:
    """For the agency. It freezes the evaluation, and issues the reduction that it found."""
    evaluations.sign_evaluation(request.auth, get_evaluation(request, code, number), given.note)
    return get_evaluation(request, code, number)


@router.get(f"{_ONE}/pdf", **FILE)
def get_evaluation_pdf(request: ApiRequest, code: str, number: int) -> HttpResponse:
    found = get_evaluation(request, code, number)
    signed = found.is_signed and path_of(found.signature.file_digest).read_bytes()
    return download(signed or evaluation_pdf(found, None), f"{code}-evaluation-{number}.pdf")
