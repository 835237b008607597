from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from derivation.end_use.sources import Offer, source
from derivation.logs import wording
from derivation.logs.models import LogGrade
from derivation.permissions import APPROVE
from ingrade.accounts.models import User
from ingrade.standards.end_use import Kind, Published
from ingrade.ui.registry import Context, panel
from ingrade.ui.requests import PageRequest


@source("logs", _("Log grades in force"), Kind.LOG, order=20)
def log_grades(user: User) -> Iterator[Offer]:
    grades = LogGrade.objects.visible_to(user).in_force().with_state()
    for grade in grades.order_by("species__name", "name"):
        values = {name: found.value for name, found in grade.rules.design_values.items()}
        name = f"{grade} · {grade.species} · {wording.section(grade.rules, user.si)}"
        url = grade.get_absolute_url()
        yield Offer(str(grade.pk), name, Published(Kind.LOG, values), url, grade.caution)


@panel("home", "logs/home_panel.html", order=32)
def unsettled(request: PageRequest) -> Context | None:
    """Drafts, and grades that stand on clear-wood values that have been corrected."""
    own = LogGrade.objects.visible_to(request.user).filter(
        organisation__in=APPROVE.organisations(request.user), withdrawal=None
    )
    waiting = own.filter(approval=None) | own.filter(species__correction__isnull=False)
    grades = list(waiting.with_state().defer("result").order_by("-pk")[:8])
    return {"grades": grades} if grades else None
