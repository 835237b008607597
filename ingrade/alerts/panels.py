from django.utils.translation import gettext_lazy as _

from ingrade.alerts.models import Alert
from ingrade.ui.registry import Context, menu_item, panel, sees_results
from ingrade.ui.requests import PageRequest

menu_item(_("Alerts"), "alerts:inbox", order=30)


@panel("home", "alerts/panel.html", order=10)
def open_alerts(request: PageRequest) -> Context | None:
    if not sees_results(request.user):
        return None
    alerts = Alert.objects.visible_to(request.user).filter(closed_at=None)
    return {"alerts": alerts.select_related("plant", "organisation")[:8], "count": alerts.count()}
