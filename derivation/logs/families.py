"""The grades in force that one piece could be given."""

from collections import defaultdict

from django.utils.translation import gettext as _

from derivation.logs import wording
from derivation.logs.models import LogGrade
from ingrade.accounts.models import User
from ingrade.standards.d3957 import BeamGrade


def families(user: User) -> dict[str, list[LogGrade]]:
    """A species' beams, whatever their diameter, or its wall-logs of one section."""
    found = defaultdict(list)
    grades = LogGrade.objects.visible_to(user).in_force().with_state()
    for grade in grades.order_by("species__name", "kind", "pk"):
        found[family_key(grade)].append(grade)
    return dict(found)


def family_key(grade: LogGrade) -> str:
    section = grade.section[:16] if grade.kind == LogGrade.Kind.WALL else grade.kind
    return f"{grade.species.lineage}-{section}"


def family_name(grades: list[LogGrade], si: bool) -> str:
    """With its grades: two profiles may differ only in their curve or their kerfs."""
    last = grades[-1]
    is_wall = last.kind == LogGrade.Kind.WALL
    section = wording.section(last.rules, si) if is_wall else _("Sawn round beam")
    names = ", ".join(name_in_family(grade, grades, si) for grade in grades)
    return f"{section} · {last.species} · {names}"


def name_in_family(grade: LogGrade, family: list[LogGrade], si: bool) -> str:
    """Beam grades of different diameters may have one name."""
    if isinstance(grade.rules, BeamGrade) and any(g.section != grade.section for g in family):
        return f"{grade} ({wording.length(grade.rules.diameter, si)})"
    return grade.name
