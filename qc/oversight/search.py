"""Finding a lot, a sample or a line."""

from typing import Any
from uuid import UUID

from django.db.models import Q

from ingrade.accounts.models import User
from qc.clearance import clearances
from qc.models import Line, Lot, LotMention, Sample
from qc.models.lots import lot_key

_MOST = 20


def find(user: User, query: str) -> dict[str, Any]:
    """Lot numbers and samples' labels match whole, so that an index finds them."""
    visible, key = Line.objects.visible_to(user), lot_key(query)
    lots = Lot.objects.filter(line__in=visible, key=key).select_related("line__plant")
    named = Q(pk__in=LotMention.objects.filter(key=key).values("sample"))
    named |= Q(label__in={query, query.upper(), query.lower()}) & ~Q(label="")
    if uuid := _uuid(query):
        named = Q(uuid=uuid)
    samples = Sample.objects.published().filter(named, line__in=visible)
    samples = samples.select_related("line__plant", "correction", "void").order_by("-tested_at")
    lines = visible.filter(Q(code__icontains=query) | Q(plant__name__icontains=query))
    found = {
        "lots": [(lot, clearances(lot.line, [lot])[0]) for lot in lots.reverse()[:_MOST]],
        "samples": list(samples[:_MOST]),
        "lines": list(lines.select_related("plant", "grade", "scl_product")[:_MOST]),
    }
    return found | {"most": _MOST} if any(found.values()) else {}


def _uuid(text: str) -> UUID | None:
    try:
        return UUID(text)
    except ValueError:
        return None
