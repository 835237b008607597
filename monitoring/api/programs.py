from dataclasses import asdict
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import File, Form, Query, Router, Schema, Status, UploadedFile
from ninja.pagination import paginate

from derivation.models import DataSet, Derivation
from ingrade.accounts.api import ApiRequest
from ingrade.accounts.models import Organisation
from ingrade.api.days import Days
from ingrade.api.lists import Described, where
from ingrade.archives.downloads import ROUTE, archive_file
from ingrade.standards import InputError
from ingrade.tables import limits, parse_typed
from ingrade.tables.cli import options_from
from monitoring import trends
from monitoring.actions import baselines, batches, programs
from monitoring.actions.record import require_checked
from monitoring.actions.uploads import Upload
from monitoring.api import inputs
from monitoring.api.outputs import EntryOut, ProgramOut, RoundOut, TrendOut, program_out, round_out
from monitoring.archive import archive_of
from monitoring.cells import parse_cells
from monitoring.decisions import DECISIONS, Decision
from monitoring.history import History
from monitoring.models import Entry, Program

router = Router(tags=["monitoring"])
_ONE = "/programs/{int:id}"


def _program(request: ApiRequest, id: int) -> Program:
    return get_object_or_404(Program.objects.visible_to(request.auth.person()), pk=id)


def _tests(request: ApiRequest, given: inputs.Tests, file: UploadedFile | None) -> Upload | DataSet:
    if bool(file) == bool(given.data_set_id):
        raise InputError(_("Give one file, or one data set that is stored here."), field="file")
    if not file:
        visible = DataSet.objects.visible_to(request.auth.person())
        return get_object_or_404(visible, pk=given.data_set_id)
    if (file.size or 0) > limits.FILE_BYTES:
        raise limits.too_large()
    if given.span is not None:
        parse_typed(f"{given.span} in", "span")  # refuses what the page would
    named = {"grade", "size", "span", "test_method", "loading", "meter", "tested_on"}
    options = options_from(given.model_dump(include={"column", "where", "sheet"}))
    return Upload(file.read(), file.name or "", options, **given.model_dump(include=named))


@router.get("/programs", response=list[ProgramOut])
@paginate
def list_programs(request: ApiRequest, species: str | None = None) -> Described:
    found = where(Program.objects.visible_to(request.auth.person()), species__iexact=species)
    return Described(found, lambda page: map(program_out, page))


@router.post("/programs", response={201: ProgramOut})
def open_program(
    request: ApiRequest, given: Form[inputs.ProgramIn], file: File[UploadedFile | None] = None
) -> Any:
    """Open a program on a baseline: a file, a data set or a derivation. PATCH gives the rest."""
    user = request.auth.person()
    own = Organisation.objects.filter(pk__in=[post.organisation_id for post in user.posts])
    agencies = own.filter(pk=given.agency_id) if given.agency_id else own.order_by("kind")
    if agencies.filter(kind=Organisation.Kind.AGENCY).count() > 1:
        raise InputError(_("Say which agency the program is for."), field="agency_id")
    agency = get_object_or_404(agencies[:1])
    if len(places := {cell[:2] for cell in parse_cells(given.cells, "cells")}) == 1:
        ((grade, size),) = places
        given.grade, given.size = given.grade or grade, given.size or size
    baseline = (
        get_object_or_404(Derivation.objects.visible_to(user), pk=given.derivation_id)
        if given.derivation_id and not (file or given.data_set_id)
        else _tests(request, given, file)
    )
    named = given.model_dump(include={"species", "cells"})
    return Status(201, program_out(programs.open_program(request.auth, agency, baseline, **named)))


@router.get(_ONE, response=ProgramOut)
def get_program(request: ApiRequest, id: int) -> dict[str, Any]:
    return program_out(_program(request, id))


@router.patch(_ONE, response=ProgramOut)
def amend_program(request: ApiRequest, id: int, terms: inputs.TermsIn) -> dict[str, Any]:
    changes = terms.model_dump(exclude_unset=True)
    return program_out(programs.amend_program(request.auth, _program(request, id), **changes))


@router.post(f"{_ONE}/values", response={201: EntryOut})
def state_program_values(request: ApiRequest, id: int, given: inputs.ValuesIn) -> Any:
    """Record design values that were published elsewhere."""
    program = _program(request, id)
    return Status(201, baselines.state_values(request.auth, program, **given.model_dump()))


@router.post(f"{_ONE}/data", response={201: RoundOut})
def add_program_data(
    request: ApiRequest, id: int, given: Form[inputs.DataIn], file: File[UploadedFile | None] = None
) -> Any:
    """Add a batch to the open round, or to a new one. With `close`, it is the round's last."""
    program, said = (
        _program(request, id),
        given.model_dump(include={"justification", "close", "reason"}),
    )
    found = batches.add_data(request.auth, program, _tests(request, given, file), **said)
    history = History(_program(request, id))
    return Status(201, round_out(history, history.rounds[found.pk]))


@router.get(f"{_ONE}/rounds", response=list[RoundOut])
@paginate
def list_rounds(request: ApiRequest, id: int, purpose: str | None = None) -> list[dict[str, Any]]:
    history = History(_program(request, id))
    return [
        round_out(history, found)
        for found in history.rounds.values()
        if purpose in (None, found.purpose)
    ]


@router.get(_ONE + "/rounds/{int:number}", response=RoundOut)
def get_round(request: ApiRequest, id: int, number: int) -> dict[str, Any]:
    """With every figure and step of each cell."""
    history = History(_program(request, id))
    found = get_object_or_404(history.program.rounds.select_related("result"), number=number)
    return round_out(history, found, in_full=True)


@router.get(_ONE + "/rounds/{int:number}/archive", tags=["archives"], **ROUTE)
def get_round_archive(request: ApiRequest, id: int, number: int) -> HttpResponse:
    """409 while the round is being checked."""
    found = get_object_or_404(_program(request, id).rounds, number=number)
    return archive_file(partial(archive_of, found), found.program.organisation)


@router.get(f"{_ONE}/timeline", response=list[EntryOut])
@paginate
def list_program_entries(
    request: ApiRequest, id: int, days: Query[Days], kind: str | None = None
) -> QuerySet[Entry]:
    found = _program(request, id).entries.select_related("by", "round")
    return where(found, kind=kind, on__gte=days.first, on__lte=days.last)


@router.get(f"{_ONE}/trend", response=list[TrendOut])
@paginate
def list_trends(request: ApiRequest, id: int, warning: bool | None = None) -> list[dict[str, Any]]:
    """One for each monitored cell. 409 while a round is being checked."""
    require_checked(history := History(_program(request, id)))
    return [
        {"cell": line.cell, "warning": line.is_warning, "sentence": line.sentence}
        | {"trend": line.trend and asdict(line.trend)}
        for line in trends.lines(history)
        if warning in (None, line.is_warning)
    ]


def _add_route(decision: Decision) -> None:
    def decide(request: ApiRequest, id: int, given: Schema) -> Any:
        return Status(201, decision.act(request.auth, _program(request, id), **given.model_dump()))

    decide.__name__ = f"program_{decision.slug.replace('-', '_')}"
    decide.__annotations__["given"] = inputs.DECISIONS_IN[decision.kind]
    about = "409 where the program's state doesn't allow it."
    route = router.post(f"{_ONE}/{decision.slug}", response={201: EntryOut}, description=about)
    route(decide)


for _decision in DECISIONS.values():
    _add_route(_decision)
