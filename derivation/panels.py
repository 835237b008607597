from django.utils.translation import gettext_lazy as _

from derivation.diagnostics import checks_of
from derivation.models import Derivation
from derivation.outdated import ALERT_KIND, changes_since
from derivation.permissions import DERIVE
from ingrade.accounts.models import Organisation, User
from ingrade.alerts.kinds import evidence
from ingrade.alerts.models import Alert
from ingrade.standards.steps import Outcome
from ingrade.ui.registry import Context, menu_item, panel
from ingrade.ui.requests import PageRequest

_MOST = 8


def is_in_an_agency(user: User) -> bool:
    return any(post.organisation.kind == Organisation.Kind.AGENCY for post in user.posts)


menu_item(_("Design values"), "derivation:published", order=22, shown_to=is_in_an_agency)


@panel("home", "derivation/home_panel.html", order=30)
def unfinished(request: PageRequest) -> Context | None:
    agencies = DERIVE.organisations(request.user)
    if not agencies.exists():
        return None
    visible = Derivation.objects.visible_to(request.user).filter(organisation__in=agencies)
    undecided = visible.filter(approval=None, withdrawal=None).with_state().order_by("-pk")
    rows = [(*_next_step(d, request.user), d) for d in undecided[:_MOST]]
    return {"rows": sorted(rows, key=lambda row: row[0]), "has_any": visible.exists()}


def _next_step(derivation: Derivation, user: User) -> tuple[int, object, str]:
    """Its urgency, from 0, what is to be done, and the route that does it."""
    if derivation.state == Derivation.State.RUNNING:
        return 4, _("Follow its progress"), "derivation:derivation"
    if not derivation.is_computed:
        return 2, _("See why, then run it again or withdraw it"), "derivation:derivation"
    if changes_since(derivation):
        return 2, _("Its data changed: run it again or withdraw it"), "derivation:record"
    if failed := checks_of(derivation, Outcome.FAILED):
        return 1, _("Review its failed checks (%d)") % len(failed), "derivation:checks"
    if derivation.is_work_of(user):
        return 3, _("Another engineer must approve it"), "derivation:derivation"
    return 0, _("Review and approve it"), "derivation:approve"


@evidence(ALERT_KIND, "derivation/evidence.html")
def changed_data(request: PageRequest, alert: Alert) -> Context:
    derivation = Derivation.objects.visible_to(request.user).get(pk=alert.evidence["derivation"])
    return {"derivation": derivation, "may_derive": request.actor.may(DERIVE, derivation)}
