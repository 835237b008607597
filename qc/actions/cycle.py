"""The decisions that bring a line back into control."""

from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError, msr
from ingrade.standards.msr.cycle import unwitnessed
from ingrade.text import clean_text
from ingrade.ui.figures import plant_time
from qc.actions.plans import Letter, require_agency
from qc.actions.revisions import locked, require_checked, touch
from qc.entries import check_past
from qc.models import Decision, Line, Sample
from qc.permissions import ENTER_TESTS


def record_corrective_action(
    actor: Actor, line: Line, cause: str, correction: str, at: datetime | None = None
) -> Decision:
    actor.require(ENTER_TESTS, line)
    cause = clean_text(cause, "cause", 4000, required=True)
    correction = clean_text(correction, "correction", 4000, required=True)
    with locked(line) as line:
        require_checked(line)
        episode = line.episodes.filter(ended_at=None, cause_gone=False).first()
        if line.status != msr.Status.OUT_OF_CONTROL or not episode or not episode.failed_at:
            raise Refused(_("The line is not out of control, so no corrective action is due."))
        passed = line.results.filter(
            tested_at__gte=episode.failed_at,
            result=msr.Result.PASSED,
            sample__purpose=msr.Purpose.QUALIFICATION,
        ).first()
        if at is None and passed:
            message = _(
                "Give the time. The qualification sample of %(at)s counts only if this "
                "was done before it."
            )
            raise InputError(message % {"at": plant_time(passed.tested_at, line.plant)}, field="at")
        at = at or max(timezone.now(), episode.failed_at)
        check_past(at, line.plant, "at")
        if at < episode.failed_at.replace(second=0, microsecond=0):
            message = _("The line went out of control later than this, at %(at)s.")
            raise InputError(
                message % {"at": plant_time(episode.failed_at, line.plant)}, field="at"
            )
        decision = line.decisions.create(
            kind=Decision.Kind.CORRECTIVE_ACTION,
            at=max(at, episode.failed_at),
            by=actor.person(),
            text=correction,
            details={"cause": cause},
            episode=episode,
        )
        touch(line, decision.at)
        details = {"at": decision.at, "cause": cause, "correction": correction}
        chain.record(actor, "corrective_action.recorded", decision, line, **details)
    return decision


def awaiting_witness(line: Line) -> list[Sample]:
    return list(line.samples.filter(pk__in=unwitnessed(line.state, line.plan_version().plan)))


def witness(actor: Actor, sample: Sample, note: str = "", letter: Letter | None = None) -> Decision:
    """The agency saw this qualification sample tested. It counts from the time of the test."""
    paper = require_agency(actor, sample.line, letter)
    note = clean_text(note, "note", 4000)
    if letter is None and sample.recorded_by == actor.user:
        raise Refused(_("You entered this sample, so someone else must witness it."))
    with locked(sample.line) as line:
        require_checked(line)
        if sample not in awaiting_witness(line):
            raise Refused(_("This is not a passed qualification sample that awaits its witness."))
        decision = line.decisions.create(
            kind=Decision.Kind.WITNESS,
            at=sample.tested_at,
            by=actor.person(),
            text=note,
            details=paper,
            sample=sample,
        )
        touch(line, decision.at)
        details = paper | {"sample": str(sample.uuid), "note": note}
        chain.record(actor, "qualification.witnessed", decision, line, **details)
    return decision
