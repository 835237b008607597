from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Organisation, Plant
from ingrade.accounts.models.scope import plants_of
from ingrade.desk.rows import SOURCES, TABS, Source
from ingrade.ui.registry import Context, panel
from ingrade.ui.requests import PageRequest
from qc.oversight import rows, sparklines
from qc.oversight.search import find
from qc.oversight.today import day_of
from qc.permissions import ENTER_TESTS

_PLANTS_AT_HOME = 3

SOURCES[rows.SOURCE] = Source(
    [("msr", "MSR"), ("mel", "MEL"), ("scl", "SCL")], rows.line_rows, sparklines.fill_in
)
TABS.append((_("Compare a grade"), "oversight:compare"))
TABS.append((_("Things to look at"), "oversight:review_aids"))


@panel("plant", "oversight/today.html", order=0)
def today(request: PageRequest, plant: Plant) -> Context:
    return day_of(plant) | {"may_enter": request.actor.may(ENTER_TESTS, plant)}


@panel("home", "oversight/home.html", order=5)
def own_plants(request: PageRequest) -> Context | None:
    posts = [p for p in request.user.posts if p.organisation.kind == Organisation.Kind.COMPANY]
    plants = list(plants_of(posts).prefetch_related("shifts"))
    days = [today(request, plant) for plant in plants[:_PLANTS_AT_HOME]]
    return {"days": days, "others": plants[_PLANTS_AT_HOME:]} if posts else None


@panel("wall", "oversight/wall.html", order=0)
def wall(request: PageRequest, plant: Plant) -> Context:
    return day_of(plant)


@panel("search", "oversight/found.html", order=0)
def found(request: PageRequest, query: str) -> Context | None:
    return find(request.user, query) or None
