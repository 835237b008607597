from django.shortcuts import get_object_or_404

from ingrade.ui.requests import PageRequest
from qc.quantities.models import Quantity


def visible_quantity(request: PageRequest, pk: int) -> Quantity:
    visible = Quantity.objects.visible_to(request.user)
    return get_object_or_404(visible.select_related("plant", "line", "organisation"), pk=pk)
