"""Setting up grades and lines."""

from dataclasses import asdict, dataclass, replace
from datetime import datetime

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Role
from ingrade.alerts.findings import report
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError, msr
from ingrade.standards.msr.grades import parse_msr_name, same_grade
from ingrade.text import clean_text
from qc import notices
from qc.actions.machines import save_machine
from qc.actions.plans import Letter, approve_plan, may_record_letter
from qc.actions.revisions import locked, touch
from qc.checks.run import catch_up
from qc.entries import EARLIEST, check_past
from qc.models import Decision, Grade, Line, Machine, PlanVersion
from qc.permissions import SET_UP_LINE

GRADE_ROLES = (Role.ADMINISTRATOR, Role.ENGINEER, Role.PLANT_MANAGER)


@dataclass(frozen=True, kw_only=True)
class Certificate:
    """An agency's certificate, and the sums on the paper form when the line comes here."""

    reference: str
    at: datetime
    cusum: int = 0
    low_run: int = 0
    bending_run: int = 0
    tension_run: int = 0


@transaction.atomic
def add_grade(actor: Actor, grade: Grade) -> Grade:
    posts = [post for post in actor.person().posts if post.role in GRADE_ROLES]
    if not posts:
        raise PermissionDenied(_("Only an administrator, engineer or manager may add a grade."))
    grade.full_clean()
    for other in Grade.objects.all():
        if same_grade(other.name, grade.name):
            raise InputError(_("This is the grade %(name)s.") % {"name": other}, field="name")
    if parse_msr_name(grade.name) not in (None, (grade.fb, grade.e)):
        raise InputError(_("The name gives another Fb or E than the values below."), field="name")
    grade.save()
    chain.record(actor, "grade.added", grade, posts[0].organisation, **asdict(grade.values))
    return grade


@transaction.atomic
def create_line(actor: Actor, line: Line) -> Line:
    """A line on the default plan, which the agency has yet to approve."""
    actor.require(SET_UP_LINE, line.plant)
    line.organisation = line.plant.organisation
    line.full_clean(exclude=["machine"])
    require_free_code(line)
    plan = msr.default_plan(line.grade_values, line.size)
    line.machine = _machine_for(actor, line)
    line.save()
    PlanVersion.objects.create(line=line, number=1, constants=plan.as_json())
    chain.record(actor, "line.created", line, line, **_settings(line), plan=plan.as_json())
    return line


def require_free_code(line: Line) -> None:
    if Line.objects.filter(code__iexact=line.code).exists():
        raise InputError(_("Another line has this code."), field="code")


def _machine_for(actor: Actor, line: Line) -> Machine:
    """With none chosen it is the plant's only machine, which the first line brings."""
    machines = list(Machine.objects.filter(plant=line.plant))
    if line.machine is None and len(machines) <= 1:
        return (
            machines[0]
            if machines
            else save_machine(actor, Machine(plant=line.plant, name=_("Grader 1")))
        )
    if line.machine is None or line.machine not in machines:
        raise InputError(_("Choose one of this plant's grading machines."), field="machine")
    return line.machine


def change_line(actor: Actor, line: Line, *, seen: int) -> None:
    """The code, grade, size and machine never change: the samples and the plans depend on them."""
    actor.require(SET_UP_LINE, line)
    with locked(line):
        line.claim(seen)
        line.full_clean()
        line.save(update_fields=["species", "gauge"])
        chain.record(actor, "line.changed", line, line, **_settings(line))


def open_line(actor: Actor, line: Line, certificate: Certificate) -> Decision:
    """Start a line that is already certified. Earlier samples are charted, and hold nothing.

    Opening it again corrects the date or the sums, until it has signalled.
    """
    actor.require(SET_UP_LINE, line)
    reference = clean_text(certificate.reference, "reference", 200, required=True)
    certificate = replace(certificate, reference=reference)
    check_past(certificate.at, line.plant, "at")
    catch_up(line)
    with locked(line) as line:
        by_company = not actor.may(SET_UP_LINE, line.plant.agency)
        if line.episodes.exists() or line.decisions.filter(kind=Decision.Kind.WITNESS).exists():
            raise Refused(_("This line has qualified or signalled here, so its opening stands."))
        if (
            by_company
            and line.samples.published().filter(purpose=msr.Purpose.QUALIFICATION).exists()
        ):
            raise Refused(
                _("This line has begun to qualify. The agency must witness it, or open it.")
            )
        is_again = line.decisions.filter(kind=Decision.Kind.OPENING).exists()
        _check_sums(certificate, line.plan_version().plan)
        sums = {name: n for name, n in asdict(certificate).items() if isinstance(n, int)}
        decision = line.decisions.create(
            kind=Decision.Kind.OPENING,
            at=certificate.at,
            by=actor.person(),
            text=reference,
            details=sums,
        )
        touch(line, EARLIEST)
        if by_company or is_again:
            report([notices.line_opened(decision)])
        chain.record(actor, "line.opened", decision, line, **asdict(certificate))
    return decision


def open_certified(
    actor: Actor, line: Line, certificate: Certificate, *, approves_plan: bool
) -> bool:
    """For a new line. False if the agency has yet to approve its plan."""
    open_line(actor, line, certificate)
    if is_approved := approves_plan and may_record_letter(actor, line.plant):
        approve_plan(actor, line.plan_version(), Letter(certificate.reference))
    return is_approved


def _check_sums(certificate: Certificate, plan: msr.Plan) -> None:
    if 0 < certificate.cusum < 1000:
        message = _("This looks like thousands. Give it in psi, and a smaller sum as 1000.")
        raise InputError(message, field="cusum")
    limits = {
        "cusum": plan.cusum_limit,
        "low_run": plan.low_run,
        "bending_run": plan.break_run,
        "tension_run": plan.break_run,
    }
    for name, limit in limits.items():
        if not 0 <= getattr(certificate, name) < limit:
            message = _("A line in control has 0 or more here, and under the plan's %(limit)s.")
            raise InputError(message % {"limit": f"{limit:,}"}, field=name)


def _settings(line: Line) -> dict[str, object]:
    return {
        "code": line.code,
        "product": line.product,
        "machine": line.machine,
        "gauge": line.gauge,
    }
