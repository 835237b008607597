from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Organisation, User
from ingrade.desk.board import Board
from ingrade.ui.registry import Context, menu_item, panel
from ingrade.ui.requests import PageRequest

_AT_HOME = 12

menu_item(_("Dashboard"), "desk:dashboard", order=5)


def oversees(user: User) -> bool:
    return any(post.organisation.kind == Organisation.Kind.AGENCY for post in user.posts)


@panel("home", "desk/panel.html", order=4)
def worst_first(request: PageRequest) -> Context | None:
    if not oversees(request.user):
        return None
    board = Board(request.user)
    rows = board.fill_in(board.all[:_AT_HOME])
    return {"tiles": board.tiles(), "rows": rows, "count": len(board.all), "has_any": bool(rows)}
