"""Apps add their menu items and panels here, from their `panels` module."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django_stubs_ext import StrOrPromise

from ingrade.accounts.models import Organisation, User
from ingrade.ui.requests import PageRequest

Context = dict[str, Any]
# Returns None where the panel has nothing for this user.
PanelContext = Callable[..., Context | None]


def sees_results(user: User) -> bool:
    return any(post.organisation.kind != Organisation.Kind.HOST for post in user.posts)


@dataclass(frozen=True)
class MenuItem:
    order: int
    label: StrOrPromise
    route: str
    shown_to: Callable[[User], bool]


_MENU: list[MenuItem] = []
_PANELS: dict[str, list[tuple[int, str, PanelContext]]] = defaultdict(list)


def menu_item(
    label: StrOrPromise, route: str, *, order: int, shown_to: Callable[[User], bool] = sees_results
) -> None:
    _MENU.append(MenuItem(order, label, route, shown_to))


def panel(page: str, template: str, *, order: int) -> Callable[[PanelContext], PanelContext]:
    def register(context: PanelContext) -> PanelContext:
        _PANELS[page].append((order, template, context))
        return context

    return register


def render_panels(page: str, request: PageRequest, *subjects: object) -> list[str]:
    return [
        render_to_string(template, context, request)
        for _, template, make in sorted(_PANELS[page], key=lambda entry: entry[0])
        if (context := make(request, *subjects)) is not None
    ]


def navigation(request: HttpRequest) -> Context:
    def menu() -> list[Context]:
        user = getattr(request, "user", None)
        if not isinstance(user, User):
            return []
        items = sorted((item for item in _MENU if item.shown_to(user)), key=lambda i: i.order)
        links = [(item.label, reverse(item.route)) for item in items]
        return [{"label": a, "url": b, "current": request.path.startswith(b)} for a, b in links]

    return {"menu": menu}
