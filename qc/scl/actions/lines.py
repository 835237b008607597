"""Opening a product's line, and keeping its plan in step with its design values."""

from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from derivation.scl.actions.products import lock
from derivation.scl.models import CertifiedValues, ProcessChange, Product
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d5456.control import default_plan, rebased
from qc.actions.lines import require_free_code
from qc.actions.revisions import locked, touch
from qc.entries import EARLIEST, check_past
from qc.models import Decision, Line, PlanApproval
from qc.permissions import SET_UP_LINE
from qc.scl.program import plan_of, start_of


@transaction.atomic
def create_line(actor: Actor, product: Product, code: str, starts_on: date) -> Line:
    """On the default plan, which the agency has yet to approve. Earlier lots are never cleared."""
    actor.require(SET_UP_LINE, product)
    lock(product)
    values = product.values_at()
    if values is None:
        raise Refused(_("The product needs certified values first: they set its control level."))
    if Line.objects.filter(scl_product=product).exists():
        raise Refused(_("This product already has its line."))
    plant = product.plant
    line = Line(plant=plant, organisation=plant.organisation, code=code, scl_product=product)
    line.full_clean(exclude=["machine", "grade", "size", "species"])
    require_free_code(line)
    starts = start_of(line, starts_on)
    check_past(starts, plant, "starts_on")
    if starts_on < values.effective_on:
        message = _("The design values took effect later than this, on %s.")
        raise InputError(message % values.effective_on.isoformat(), field="starts_on")
    plan = default_plan(product.product_type, values.values, values_version=values.version)
    line.save()
    line.plans.create(number=1, constants=plan.as_json())
    line.decisions.create(
        kind=Decision.Kind.OPENING,
        at=max(starts, values.effective_at),
        by=actor.person(),
        text=values.reference,
    )
    touch(line, EARLIEST)
    details = {"code": code, "product": product.name, "starts_on": starts_on}
    chain.record(actor, "line.created", line, line, **details, plan=plan.as_json())
    return line


def follow_product(actor: Actor, product: Product, cause: CertifiedValues | ProcessChange) -> None:
    """New design values bring a new control level with them (10.6.2.2), on the agency's word."""
    found = Line.objects.filter(scl_product=product).first()
    if found is None:
        return
    with locked(found) as line:
        if isinstance(cause, ProcessChange):
            touch(line, cause.at)
            return
        in_force = line.plan_version()
        plan = rebased(plan_of(in_force), cause.values, cause.version)
        version = line.plans.create(
            number=line.plans.latest("number").number + 1,
            constants=plan.as_json(),
            reason=_("The control level follows version %d of the design values.") % cause.version,
        )
        at = EARLIEST
        if in_force.is_approved:
            at = max(cause.effective_at, in_force.approval.effective_at + timedelta(microseconds=1))
            PlanApproval.objects.create(version=version, by=actor.person(), effective_at=at)
        touch(line, at)
        chain.record(actor, "plan.rebased", version, line, plan=version.constants, effective_at=at)
