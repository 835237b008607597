from django.utils.translation import gettext_lazy as _

from ingrade.ui.registry import Context, menu_item, panel
from ingrade.ui.requests import PageRequest
from qc.models import Line
from qc.quantities.models import Quantity

menu_item(_("Quantities"), "quantities:index", order=18)


@panel("trends", "quantities/of_line.html", order=10)
def of_line(request: PageRequest, line: Line) -> Context | None:
    quantities = list(Quantity.objects.visible_to(request.user).filter(line=line))
    return {"quantities": quantities} if quantities else None
