"""Tags and filters that every template has."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.templatetags.static import do_static

from ingrade.standards import Step
from ingrade.ui import figures

register = template.Library()
register.tag("static", do_static)
register.filter("plant_time", figures.plant_time)


def _si(context: template.Context) -> bool:
    return bool(getattr(context.get("user"), "si", False))


@register.simple_tag(takes_context=True)
def figure(context: template.Context, value: float | None, kind: str) -> str:
    """`kind` is moe, stress, length or force, and the value is in psi, inches or pounds."""
    return figures.figure(value, kind, _si(context))


@register.simple_tag(takes_context=True)
def number(context: template.Context, value: float | None, kind: str) -> str:
    return figures.number(value, kind, _si(context))


@register.simple_tag(takes_context=True)
def exact(context: template.Context, value: float, kind: str) -> str:
    """A limit that people compare against by hand, with all of its digits."""
    return f"{figures.converted(value, kind, _si(context)):,.7g}"


@register.simple_tag(takes_context=True)
def unit(context: template.Context, kind: str) -> str:
    return figures.unit_label(kind, _si(context))


@register.filter
def plain(value: object) -> str:
    """A figure of any size, to six digits."""
    if value is None:
        return figures.GAP
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100_000 else f"{value:,.6g}"
    return f"{value:,}" if type(value) is int else str(value)


@register.filter
def percent(share: float | None, decimals: int = 1) -> str:
    return figures.GAP if share is None else f"{100 * share:.{decimals}f}\N{NO-BREAK SPACE}%"


@register.inclusion_tag("ui/steps.html")
def steps(working: Iterable[Step], open: bool = False) -> dict[str, Any]:
    return {"steps": working, "open": open}
