"""How checks raise alerts. Reporting the same finding again changes nothing."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.db import transaction

from ingrade.accounts.actors import Actor, Subject, owner_of
from ingrade.alerts.models import Alert, Note, Severity
from ingrade.audit import chain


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


@transaction.atomic
def report(findings: Iterable[Finding]) -> list[Alert]:
    """Raise or update alerts. Call it last in a transaction, since it appends audit events."""
    changes = [_store(finding) for finding in findings]
    for alert, kind in changes:
        if kind:
            Note.objects.create(alert=alert, kind=kind, text=alert.summary)
            chain.record(Actor.system(), f"alert.{kind}", alert, alert, summary=alert.summary)
    return [alert for alert, _ in changes]


def _store(finding: Finding) -> tuple[Alert, Note.Kind | None]:
    organisation, plant = owner_of(finding.owner)
    values = {
        "severity": finding.severity,
        "title": finding.title[:300],
        "summary": finding.summary,
        "evidence": json.loads(chain.canonical(finding.evidence)),
        "grounds": chain.sha256(chain.canonical([finding.grounds, finding.cause_gone])),
        "cause_gone": finding.cause_gone,
    }
    fixed = {"organisation_id": organisation, "plant": plant, "kind": finding.kind}
    alert, is_new = Alert.objects.select_for_update(no_key=True).get_or_create(
        key=finding.key, defaults=values | fixed | {"topic": finding.topic}
    )
    if is_new:
        return alert, Note.Kind.RAISED
    changed = {name for name, value in values.items() if getattr(alert, name) != value}
    if not changed:
        return alert, None
    kind = Note.Kind.UPDATED if changed & {"summary", "grounds"} else None
    if "grounds" in changed:
        alert.edition += 1
        if alert.closed_at:
            alert.closed_at, kind = None, Note.Kind.REOPENED
    for name, value in values.items():
        setattr(alert, name, value)
    alert.save()
    return alert, kind
