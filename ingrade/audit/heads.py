"""Checking the head of a chain that someone kept, such as the one printed on a report."""

import re
from dataclasses import dataclass
from itertools import islice

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingrade.accounts.models import Organisation
from ingrade.audit.chain import breaks
from ingrade.audit.models import Event
from ingrade.standards import InputError


@dataclass(frozen=True)
class HeadCheck:
    event: Event | None
    faults: list[str]

    @property
    def matches(self) -> bool:
        return self.event is not None and not self.faults

    @property
    def text(self) -> str:
        if self.event is None:
            return _(
                "No event has this hash. Unless it was copied wrongly, or is of a chain that you "
                "may not see, the chain has been rewritten or restored from an earlier backup."
            )
        values = {"name": self.event.organisation, "number": self.event.sequence}
        if self.faults:
            return _("The chain of %(name)s is broken at or before event %(number)d.") % values
        return _("The chain of %(name)s is unchanged up to event %(number)d.") % values


def hash_in(text: str) -> str:
    """The hash in a report's line, however the PDF wrapped it."""
    joined = re.sub(r"[\s\u200b\u00ad-]", "", text.lower())
    if not (found := re.search("(?<![0-9a-f])[0-9a-f]{64}(?![0-9a-f])", joined)):
        raise InputError(_("A chain's head has 64 digits and letters from a to f."), field="head")
    return found[0]


def check_head(text: str, organisations: QuerySet[Organisation]) -> HeadCheck:
    events = Event.objects.filter(organisation__in=organisations, hash=hash_in(text))
    if event := events.select_related("organisation").defer("seals").first():
        return HeadCheck(event, list(islice(breaks(event.organisation, through=event), 20)))
    return HeadCheck(None, [])
