"""Apps say here, from their `panels` module, how each kind of alert shows its evidence."""

from collections.abc import Callable

from ingrade.alerts.models import Alert
from ingrade.ui.registry import PanelContext, panel, render_panels
from ingrade.ui.requests import PageRequest


def evidence(kind: str, template: str) -> Callable[[PanelContext], PanelContext]:
    """The function takes the request and the alert, and returns the template's context."""
    return panel(f"alert:{kind}", template, order=0)


def render_evidence(request: PageRequest, alert: Alert) -> list[str]:
    return render_panels(f"alert:{alert.kind}", request, alert)
