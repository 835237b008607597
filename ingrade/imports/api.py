"""What the apps' routes for imports share, and the routes of an import once it has begun."""

from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status, UploadedFile
from ninja.pagination import paginate

from ingrade.accounts.api import ApiRequest
from ingrade.api.files import FILE, TableIn
from ingrade.api.lists import where
from ingrade.api.marks import about_line
from ingrade.imports import actions
from ingrade.imports.kinds import Kind
from ingrade.imports.models import Import, State
from ingrade.imports.views.downloads import original_of
from ingrade.tables import limits
from ingrade.text import clean_text

router = Router(tags=["imports"])
Ending = Literal["csv", "xlsx"]


class ImportIn(TableIn):
    time_zone: str = ""
    date_order: Literal["", "mdy", "dmy", "ymd"] = ""
    repeated_time: Literal["", "first", "second"] = ""
    history: bool = Field(False, description="Don't mail the alerts of old samples")
    growing: bool = Field(False, description="Leave out a last sample that still lacks pieces")
    preview: bool = Field(False, description="Only check the file")


class ProblemOut(Schema):
    row: int | None
    column: str
    message: str


class ImportOut(Schema):
    id: int
    kind: str = Field(alias="kind_name")
    file: str = Field(alias="upload.name")
    uploaded_at: datetime = Field(alias="upload.at")
    state: State
    progress: dict[str, int | str]
    new: int | None = Field(None, alias="outcome.new")
    repeats: int | None = Field(None, alias="outcome.repeats")
    unfinished: int | None = Field(None, alias="outcome.unfinished")
    notes: list[str]
    problems: list[ProblemOut]
    page: str = Field(alias="get_absolute_url")

    @staticmethod
    def resolve_notes(found: Import) -> list[str]:
        return [*found.mapping_notes, *found.outcome.get("notes", ())]

    @staticmethod
    def resolve_problems(found: Import) -> list[dict[str, Any]]:
        listed = found.upload.preview.get("problems", ()) if found.state == State.FAULTY else ()
        return [{"row": row, "column": column, "message": text} for row, column, text in listed]


class VoidIn(Schema):
    reason: str


def begin(request: ApiRequest, kind: Kind, target: Any, given: ImportIn, file: UploadedFile) -> Any:
    request.auth.require(kind.permission, target)
    if (file.size or 0) > limits.FILE_BYTES:
        raise limits.too_large()
    for field, value in given.model_dump().items():
        clean_text("".join(value) if isinstance(value, list | str) else "", field, 4000)
    how = {"preview": given.preview, "is_history": given.history, "may_grow": given.growing}
    options, name = given.read_options(), str(file.name)
    return Status(202, actions.begin(request.auth, kind, target, file.read(), name, options, **how))


def _imports(request: ApiRequest) -> QuerySet[Import]:
    return Import.objects.visible_to(request.auth.person()).select_related("upload")


def _line_of(request: ApiRequest, id: int) -> str | None:
    """Its target is a line, or a quantity, which may be a line's."""
    target = get_object_or_404(_imports(request), pk=id).target
    return getattr(getattr(target, "line", target), "code", None)


@router.get("/imports", response=list[ImportOut])
@paginate
def list_imports(
    request: ApiRequest, state: State | None = None, kind: str | None = None
) -> QuerySet[Import]:
    """Newest first."""
    return where(_imports(request), state=state, kind_name=kind)


@router.get("/imports/{int:id}", response=ImportOut)
@about_line(_line_of)
def get_import(request: ApiRequest, id: int) -> Import:
    """Ask again while the state is `reading` or `storing`."""
    return get_object_or_404(_imports(request), pk=id)


@router.get("/imports/{int:id}/file", **FILE)
@about_line(_line_of)
def get_import_file(request: ApiRequest, id: int) -> HttpResponse:
    return original_of(get_object_or_404(_imports(request), pk=id))


@router.post("/imports/{int:id}/void", response=ImportOut)
@about_line(_line_of)
def void_import(request: ApiRequest, id: int, given: VoidIn) -> Import:
    """Withdraw everything that the file stored. A hold that it caused stays."""
    found = get_object_or_404(_imports(request), pk=id)
    actions.void(request.auth, found, given.reason)
    return found
