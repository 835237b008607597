"""A certified line, and ways to give it a history."""

from datetime import UTC, datetime, timedelta

from ingrade.tables import ReadOptions
from qc.actions.imports import import_samples
from qc.actions.lines import Certificate, create_line, open_line
from qc.actions.plans import approve_plan
from qc.checks.run import check_line
from qc.forms.plans import PlanForm
from qc.models import Grade, Line

START = datetime(2021, 1, 1, 20, tzinfo=UTC)


def certified_line(cast, grade="1650f-1.5E"):
    line = Line(plant=cast.plant, code="a", size="2x4", species="SPF")
    line.grade = Grade.objects.get(name=grade)
    create_line(cast.manager, line)
    open_line(cast.manager, line, Certificate(reference="C-1", at=START - timedelta(days=9)))
    approve_plan(cast.inspector, line.plan_version())
    return checked(line)


def checked(line):
    check_line(line.pk)
    return Line.objects.get(pk=line.pk)


def load(cast, line, header, rows, *, check=True):
    content = "\n".join([header, *rows]).encode()
    import_samples(cast.operator, line, content, "simulated.csv", ReadOptions())
    return checked(line) if check else line


def daily(cast, line, means, *, day=0, pieces=5, purpose="routine", check=True):
    """A sample a day. Its pieces all have that E, in thousands of psi."""
    rows = [
        f"{(START + timedelta(days=day + n)).isoformat()},{purpose},{1000 * mean},no"
        for n, mean in enumerate(means)
        for _ in range(pieces)
    ]
    return load(cast, line, "tested_at,purpose,moe,broke", rows, check=check)


def plan_form(line, **changes):
    values = {field.name: field.value() for field in PlanForm(None, line.plan_version().plan)}
    return {name: value for name, value in (values | changes).items() if value is not None}


def series(response, label):
    [found] = [s for p in response.context["chart"].panes for s in p.series if s.label == label]
    return list(found.values)
