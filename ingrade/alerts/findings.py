"""How checks raise alerts. Reporting the same finding again changes nothing."""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from ingrade.accounts.actors import Actor, Subject, owner_of
from ingrade.alerts.audience import tell
from ingrade.alerts.models import Alert, Area, Note, Severity, Stage
from ingrade.audit import chain

# By the first word of a kind.
_AREAS = {"scl": Area.SCL, "monitoring": Area.MONITORING, "design": Area.DESIGN_VALUES}


@dataclass(frozen=True, kw_only=True)
class Finding:
    key: str
    kind: str
    owner: Subject
    topic: str
    severity: Severity
    title: str
    summary: str
    evidence: Mapping[str, object]
    # What a reviewer's decision rests on. When it changes, a closed alert opens again.
    grounds: object = None
    cause_gone: bool = False
    # Sentences of the summary that are mailed when they first come, though the alert is open.
    news: Collection[str] = ()
    # The inbox's filter. By default, the one that the kind's first word names, or else MSR.
    area: Area | None = None
    # False for the plant's own housekeeping, which its manager may close.
    needs_agency: bool = True
    # The ids of the users whose work is to be reviewed. They may not close the alert.
    work_of: Collection[int | None] = ()


class _Change(NamedTuple):
    alert: Alert
    kind: Note.Kind | None = None
    is_news: bool = False


@transaction.atomic
def report(findings: Iterable[Finding], *, mail: bool = True) -> list[Alert]:
    """Raise or update alerts. Call it last in a transaction, since it appends audit events.

    With `mail=False`, as for history that is being loaded, nobody is mailed or reminded of an
    alert until a later report changes its grounds, or the plant answers it.
    """
    changes = [_store(finding, mail) for finding in findings]
    for alert, kind, is_news in changes:
        if kind:
            note = Note.objects.create(alert=alert, kind=kind, text=alert.summary)
            if is_news and mail:
                tell(note)
            chain.record(Actor.system(), f"alert.{kind}", alert, alert, summary=alert.summary)
    return [change.alert for change in changes]


def _store(finding: Finding, mail: bool) -> _Change:
    organisation, plant = owner_of(finding.owner)
    work_of = {user for user in finding.work_of if user}
    values = {
        "severity": finding.severity,
        "title": finding.title[:300],
        "summary": finding.summary,
        "evidence": json.loads(chain.canonical(finding.evidence)),
        "grounds": chain.sha256(chain.canonical([finding.grounds, finding.cause_gone])),
        "cause_gone": finding.cause_gone,
        "needs_agency": finding.needs_agency,
        "work_of": sorted(work_of),
    }
    fixed = {
        "organisation_id": organisation,
        "plant": plant,
        "kind": finding.kind,
        "topic": finding.topic,
        "area": finding.area or _AREAS.get(re.split("[._]", finding.kind)[0], Area.MSR),
        "is_quiet": not mail,
    }
    alert, is_new = Alert.objects.select_for_update(no_key=True).get_or_create(
        key=finding.key, defaults=values | fixed
    )
    if is_new:
        return _Change(alert, Note.Kind.RAISED, is_news=True)
    values["work_of"] = sorted({*alert.work_of, *work_of})
    changed = {name for name, value in values.items() if getattr(alert, name) != value}
    if not changed:
        return _Change(alert)
    # An episode's further signals are not mailed, unless they make it graver.
    is_news = finding.severity > alert.severity and not alert.closed_at
    kind = Note.Kind.UPDATED if is_news or changed & {"summary", "grounds"} else None
    if "grounds" in changed:
        alert.edition += 1
        is_back = alert.closed_at or (alert.cause_gone and not finding.cause_gone)
        has_news = any(said not in alert.summary for said in finding.news)
        is_news = any([is_news, alert.is_quiet, is_back, has_news])
        if alert.closed_at:
            alert.closed_at, alert.is_quiet, kind = None, True, Note.Kind.REOPENED
            alert.stage, alert.stage_since = Stage.NEW, timezone.now()
    if is_news and mail and alert.is_quiet:
        alert.is_quiet, alert.stage_since = False, timezone.now()
    for name, value in values.items():
        setattr(alert, name, value)
    alert.save()
    return _Change(alert, kind, is_news)
