from django.http import Http404

from ingrade.ui.requests import PageRequest
from qc.models import Line
from qc.views.common import visible_line


def scl_line(request: PageRequest, code: str) -> Line:
    line = visible_line(request, code)
    if line.scl_product is None:
        raise Http404
    return line
