from django.shortcuts import get_object_or_404

from ingrade.ui.requests import PageRequest
from qc.actions.plans import may_record_letter
from qc.models import Line
from qc.permissions import SPEAK_FOR_AGENCY
from qc.standing import with_standing


def visible_line(request: PageRequest, code: str) -> Line:
    return get_object_or_404(with_standing(Line.objects.visible_to(request.user)), code=code)


def needs_letter(request: PageRequest, line: Line) -> bool:
    """For a decision of the agency's: whether this user makes it, or only records it."""
    if request.actor.may(SPEAK_FOR_AGENCY, line):
        return False
    if not may_record_letter(request.actor, line.plant):
        request.actor.require(SPEAK_FOR_AGENCY, line)
    return True
