from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from ingrade.ui.requests import PageRequest
from qc.models import Line
from qc.oversight.aids.keeping import behind
from qc.oversight.models import ReviewAid


@require_safe
def review_aids(request: PageRequest) -> HttpResponse:
    lines, line = Line.objects.visible_to(request.user), None
    if code := request.GET.get("line"):
        line = get_object_or_404(lines, code=code)
        lines = lines.filter(pk=line.pk)
    aids = ReviewAid.objects.recent().filter(line__in=lines)
    kinds = [kind for kind in ReviewAid.Kind if kind != ReviewAid.Kind.HARMLESS]
    if (chosen := request.GET.get("kind")) in kinds:
        aids = aids.filter(kind=chosen)
    aids = aids.select_related("line__plant", "sample__line__plant")
    context = {
        "page": Paginator(aids, 50).get_page(request.GET.get("page")),
        "line": line,
        "kinds": kinds,
        "chosen": chosen,
        "behind": behind(lines).count(),
    }
    return render(request, "oversight/review_aids.html", context)
