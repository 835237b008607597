"""Where a line stands, as a sentence with the next step."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import (
    Exists,
    OuterRef,
    Prefetch,
    QuerySet,
    Subquery,
    prefetch_related_objects,
)
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Permission
from ingrade.jobs.health import Progress, progress_of, progress_of_each
from ingrade.standards import msr
from qc import permissions
from qc.models import Episode, Line, LotHold, PlanVersion, Sample

BEHIND = 1  # the urgency of a line whose checks are stale or have failed


@dataclass(frozen=True)
class NextStep:
    label: str
    url: str
    permission: Permission


@dataclass(frozen=True)
class Standing:
    urgency: int  # 0 is the worst
    tone: str
    title: str
    text: str
    steps: Sequence[NextStep] = ()


def _lookups() -> list[Any]:
    return [
        Prefetch("episodes", Episode.objects.unsettled(), to_attr="unsettled"),
        Prefetch(
            "unsettled__lot_holds", LotHold.objects.unanswered().select_related("lot"), "held"
        ),
        Prefetch("plans", PlanVersion.objects.select_related("approval")),
    ]


def with_standing(lines: QuerySet[Line]) -> QuerySet[Line]:
    """All that `standing_of` reads, in a fixed number of queries."""
    last = Sample.objects.current().filter(line=OuterRef("pk")).order_by("-tested_at")
    lines = lines.select_related("plant", "grade", "scl_product", "organisation")
    lines = lines.prefetch_related(*_lookups())
    return lines.annotate(last_tested_at=Subquery(last.values("tested_at")[:1]))


def unsettled_of(line: Line) -> list[Episode]:
    if not hasattr(line, "unsettled"):
        prefetch_related_objects([line], *_lookups())
    episodes: list[Episode] = vars(line)["unsettled"]
    return episodes


def standings_of(lines: QuerySet[Line]) -> list[tuple[Line, Standing]]:
    """In a fixed number of queries. Most lines are quiet, and only the others are read in full."""
    approved = PlanVersion.objects.filter(line=OuterRef("pk"), approval__isnull=False)
    unsettled = Episode.objects.unsettled().filter(line=OuterRef("pk"))
    marked = lines.annotate(is_clear=Exists(approved) & ~Exists(unsettled))
    found = list(marked.select_related("grade", "scl_product"))
    others: dict[Line, Progress | None] = {
        line: None
        for line in found
        if line.pending or line.status != msr.Status.IN_CONTROL or not line.is_clear
    }
    prefetch_related_objects([*others], "plant", *_lookups())
    for kind in {line.kind for line in others}:
        kind.prefetch_standing([line for line in others if line.kind == kind])
    pending = [line for line in others if line.pending]
    others.update(zip(pending, progress_of_each(pending), strict=True))
    return [
        (line, standing_of(line, others[line]) if line in others else line.kind.standing(line, ()))
        for line in found
    ]


def standing_of(line: Line, progress: Progress | None = None) -> Standing:
    episodes = unsettled_of(line)
    if line.pending:
        return _unchecked(progress or progress_of(line), is_held=bool(episodes))
    version = line.plan_version()
    if not version.is_approved:
        text = _("Samples are stored and charted, but nothing may ship until the agency approves.")
        step = NextStep(_("Review the plan"), version.get_absolute_url(), permissions.PROPOSE_PLAN)
        return Standing(4, "idle", _("Plan awaits approval"), text, [step])
    return line.kind.standing(line, episodes)


def entry_url(line: Line, purpose: msr.Purpose, mode: str) -> str:
    return f"{line.get_absolute_url()}?purpose={purpose}&mode={mode}"


def _unchecked(progress: Progress, *, is_held: bool) -> Standing:
    held = " " + _("The line's hold stays.") if is_held else ""
    match progress:
        case Progress.STALE:
            text = _(
                "Every sample is stored, but no worker has checked the latest. Nothing may ship. "
                "Tell your administrator."
            )
            return Standing(BEHIND, "bad", _("Checks are stale"), text + held)
        case Progress.FAILED:
            text = _(
                "Every sample is stored, but the checks failed and will be tried again. "
                "Nothing may ship. Tell your administrator."
            )
            return Standing(BEHIND, "bad", _("Checks failed"), text + held)
    return Standing(5, "idle", _("Checking"), _("Stored. The checks are running.") + held)
