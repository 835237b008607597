from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.text import clean_text
from qc.actions.revisions import locked, require_checked
from qc.entries import check_past
from qc.models import Decision
from qc.permissions import ENTER_TESTS
from qc.scl.checks.findings import series_of
from qc.scl.checks.holds import settle
from qc.scl.models import Failure
from qc.scl.program import Program


def record_corrective_action(
    actor: Actor, failure: Failure, cause: str, correction: str, at: datetime | None = None
) -> Decision:
    """It answers the whole series so far, and releases nothing (10.3.3).

    Lots that start after it is recorded are beyond the failure's reach, and need a new sample.
    """
    actor.require(ENTER_TESTS, failure.line)
    cause = clean_text(cause, "cause", 4000, required=True)
    correction = clean_text(correction, "correction", 4000, required=True)
    now = timezone.now()
    check_past(at or now, failure.line.plant, "at")
    with locked(failure.line) as line:
        require_checked(line)
        failures = list(series_of(failure.episode).filter(corrected_at=None))
        if not failures:
            raise Refused(_("This failure already has its corrective action."))
        episode = line.episodes.get(pk=failure.pk)
        lots = [each.lot_number for each in failures]
        decision = line.decisions.create(
            kind=Decision.Kind.CORRECTIVE_ACTION,
            at=max(at or now, episode.started_at),
            by=actor.person(),
            text=correction,
            details={"cause": cause, "lots": lots, "before_retest": episode.failed_at is None},
            episode=episode,
        )
        for each in failures:
            each.corrected_at = now
        settle(Program(line), failures)
        details = {"at": decision.at, "cause": cause, "correction": correction, "lots": lots}
        chain.record(actor, "corrective_action.recorded", decision, line, **details)
    return decision
