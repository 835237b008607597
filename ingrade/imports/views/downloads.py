from uuid import UUID

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ingrade.imports.exports import table_download
from ingrade.imports.kinds import KINDS
from ingrade.imports.models import Import, Upload
from ingrade.imports.shown import plain
from ingrade.imports.views.flow import visible_import
from ingrade.reports import Sheet, download
from ingrade.standards import InputError
from ingrade.ui.requests import PageRequest


@require_safe
def original(request: PageRequest, pk: int) -> HttpResponse:
    return original_of(visible_import(request, pk))


def original_of(found: Import) -> HttpResponse:
    try:
        return download(found.upload.content(), found.upload.name)
    except InputError:
        raise Http404 from None


@require_safe
def problems(request: PageRequest, uuid: UUID) -> HttpResponse:
    visible = Q(by=request.user, imported=None) | Q(
        imported__in=Import.objects.visible_to(request.user)
    )
    upload = get_object_or_404(Upload.objects.filter(visible), pk=uuid)
    rows = [(row, column, plain(text)) for row, column, text in upload.preview.get("problems", ())]
    if more := upload.preview.get("unlisted"):
        rows.append((None, "", _("And %s more like these.") % f"{more:,}"))
    sheet = Sheet("", [_("Row"), _("Column"), _("Problem")], rows)
    return table_download(sheet, _("Errors in %s") % upload.name.rsplit(".", 1)[0], "csv")


@require_safe
def template(request: PageRequest, ending: str) -> HttpResponse:
    """An empty table with the headers that the link gives."""
    name, headers = request.GET.get("name", "")[:80], request.GET.getlist("column")[:100]
    return table_download(Sheet(name, headers, []), _("Template for %s") % name, ending)


@require_safe
def export(request: PageRequest, name: str, pk: int, ending: str) -> HttpResponse:
    if name not in KINDS:
        raise Http404
    kind = KINDS[name]
    target = get_object_or_404(kind.targets().visible_to(request.user), pk=pk)
    return table_download(kind.export(target), f"{target} {kind.records}", ending)
