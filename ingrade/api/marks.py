"""What a route can say of itself to the gate. Put these below the router's decorator."""

from collections.abc import Callable
from typing import Any, TypeVar

from ingrade.accounts.api import ApiRequest

_View = TypeVar("_View", bound=Callable[..., Any])
# From the request and the values in its path, the code of the one line that a route is about.
LineOf = Callable[..., str | None]


def about_line(line_of: LineOf) -> Callable[[_View], _View]:
    """A token that is limited to a line gets only the routes under `/lines/{code}`, and these."""

    def mark(view: _View) -> _View:
        vars(view)["line_of"] = line_of
        return view

    return mark


def its_own(request: ApiRequest, **route: Any) -> str:
    """For a route that itself keeps to the token's line."""
    return request.auth.only_line


def no_line(request: ApiRequest, **route: Any) -> None:
    """For a route under `/lines/{code}` that reaches beyond the line."""


def brief(view: _View) -> _View:
    """The write computes nothing, so one transaction can hold it and its answer."""
    vars(view)["is_brief"] = True
    return view
