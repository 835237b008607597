from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from ingrade.accounts.api import ApiRequest
from qc.models import Line


def visible_lines(request: ApiRequest) -> QuerySet[Line]:
    lines = Line.objects.visible_to(request.auth.person()).select_related("plant")
    return lines.filter(code=code) if (code := request.auth.only_line) else lines


def visible_line(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(visible_lines(request), code=code)


def graded_line(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(visible_lines(request).exclude(grade=None), code=code)


def scl_line(request: ApiRequest, code: str) -> Line:
    return get_object_or_404(visible_lines(request).exclude(scl_product=None), code=code)
