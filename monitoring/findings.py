"""The alerts that a program's record calls for. Each has a key, so that none is raised twice."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import Any

from django.utils.translation import gettext as _

from ingrade.alerts.findings import Finding
from ingrade.alerts.models import Alert, Severity
from ingrade.standards.d1990.lifecycle import Move, State
from monitoring import trends
from monitoring.history import VERDICTS, History, shifted_cells, today
from monitoring.models import Event, Program, Round
from monitoring.wording import DUES, OUTDATED

ACTION_LEVEL = "monitoring.action_level"
CORRECTION = "monitoring.correction"
TREND = "monitoring.trend"
DEADLINE = "monitoring.deadline"


def topic_of(program: Program) -> str:
    return f"program:{program.pk}"


def findings_of(history: History) -> list[Finding]:
    """Call it only when every round's result is current."""
    sources = (_episodes, _deadlines, _corrections, _outdated_values, _trends)
    found = [finding for source in sources for finding in source(history)]
    kinds = [DEADLINE, CORRECTION, TREND]
    # An alert that is still open says so when its cause has gone. A closed one is left in peace.
    others = Alert.objects.filter(topic=topic_of(history.program), kind__in=kinds, closed_at=None)
    for alert in others.filter(cause_gone=False).exclude(key__in=[f.key for f in found]):
        summary = _("This no longer applies. It was: %(summary)s") % {"summary": alert.summary}
        gone = _finding(history, alert.kind, "", Severity.NOTICE, "", summary, alert.evidence)
        found.append(replace(gone, key=alert.key, title=alert.title, cause_gone=True))
    return found


def _finding(
    history: History,
    kind: str,
    key: object,
    severity: Severity,
    title: str,
    summary: str,
    evidence: dict[str, Any],
    grounds: object = None,
) -> Finding:
    program = history.program
    return Finding(
        key=f"{kind}:{program.pk}:{key}",
        kind=kind,
        owner=program,
        topic=topic_of(program),
        severity=severity,
        title=f"{program.species}: {title}",
        summary=summary,
        evidence={"program": program.pk, **evidence},
        grounds=grounds,
    )


def _episodes(history: History) -> Iterator[Finding]:
    """One alert from the action level until periodic testing resumes; step 2 joins it."""
    for i, first in enumerate(history.entries):
        is_signal = first.kind in (Move.FIND_SHIFT, Move.ACT_ON_CORRECTION)
        if not is_signal or not history.round_of(first).is_periodic:
            continue
        if first.before == State.STEP_2_CLOSED:
            continue
        later = takewhile(lambda entry: entry.before != State.ROUTINE, history.entries[i + 1 :])
        second = next(
            (e for e in later if e.before == State.STEP_2_CLOSED and e.kind in VERDICTS), None
        )
        is_confirmed = (second or first).after == State.CONFIRMED
        signal = second if second and is_confirmed else first
        cells = [cell for cell in signal.details["cells"] if cell["shifted"]]
        said = [f"{history.round_of(signal)}, {cell['cell']}: {cell['verdict']}" for cell in cells]
        title = _("the action level is reached")
        if is_confirmed:
            title = _("a downward shift is confirmed")
            said.append(_("An evaluation or a reassessment must start (D1990 15.1)."))
        elif second:
            said.append(_("Step 2 didn't confirm it, so periodic testing resumed (D1990 14.3)."))
        else:
            said.append(_("Step 2 or an evaluation must follow (D1990 14.3)."))
        evidence = {
            "rounds": [history.round_of(entry).number for entry in (second, first) if entry],
            "p_values": {cell["cell"]: cell["p_value"] for cell in cells},
        }
        severity = Severity.NOTICE if second and not is_confirmed else Severity.CRITICAL
        summary = " ".join(said)
        finding = _finding(
            history, ACTION_LEVEL, first.number, severity, title, summary, evidence, is_confirmed
        )
        yield replace(finding, news=said if is_confirmed else ())


def _corrections(history: History) -> Iterator[Finding]:
    for found in filter(history.has_changed, history.decided):
        result = found.result
        said = [f"{cell['cell']}: {cell['verdict']}" for cell in result.summary]
        lost = history.lost_cells(found) if said else []
        now = " ".join([*said, *(_("%s has no data left.") % cell for cell in lost)])
        summary = _("The decision stands as it was made, and needs review. Now: %(now)s") % {
            "now": now or result.error or _("The round has no data left.")
        }
        title = _("a correction changes the verdict of round %(n)d") % {"n": found.number}
        shifted = shifted_cells(result.summary)
        severity = Severity.CRITICAL if shifted else Severity.WARNING
        evidence = {"rounds": [found.number]}
        finding = _finding(
            history, CORRECTION, found.number, severity, title, summary, evidence, shifted
        )
        yield replace(finding, work_of=_correctors(history, found))


def _outdated_values(history: History) -> Iterator[Finding]:
    """A cell can fall further and keep its verdict, while the values that it gave don't hold."""
    for entry in history.outdated:
        found = history.round_of(entry)
        if entry.kind == Move.END_UNCHANGED or history.state == State.SUBMITTED:
            title = _("a correction outdates the values of round %(n)d") % {"n": found.number}
            key, evidence = f"values:{entry.derivation_id}", {"rounds": [found.number]}
            finding = _finding(
                history, CORRECTION, key, Severity.WARNING, title, OUTDATED % found, evidence
            )
            yield replace(finding, work_of=_correctors(history, found))


def _correctors(history: History, found: Round) -> list[int | None]:
    """A correction of the baseline names no round."""
    changes = [entry for entry in history.entries if entry.kind == Event.CORRECT_DATA]
    return [entry.by_id for entry in changes if entry.round_id in (found.pk, None)]


def _trends(history: History) -> Iterator[Finding]:
    for line in trends.warnings(history) if history.state != State.RETIRED else ():
        assert line.trend
        is_clear = line.trend.significant
        key, title = f"{line.cell}:{line.fitted[0].number}", _("a trend points to the action level")
        severity = Severity.WARNING if is_clear else Severity.NOTICE
        # A closed warning returns with each round that bears it out.
        grounds = line.fitted[-1].number
        evidence = {"cell": line.cell}
        yield _finding(history, TREND, key, severity, title, line.sentence, evidence, grounds)


def _deadlines(history: History) -> Iterator[Finding]:
    for due in history.dues:
        if (months := due.deadline.warning(today())) is None:
            continue
        words = {"what": DUES[due.what], "day": due.deadline.due, "months": months}
        title, severity = _("%(what)s is due within %(months)d months"), Severity.NOTICE
        if months == 1:
            title, severity = _("%(what)s is due within a month"), Severity.WARNING
        elif months == 0:
            title, severity = _("%(what)s is overdue"), Severity.CRITICAL
        summary = f"{title % words}. ".capitalize() + _("The last day is %(day)s.") % words
        key = f"{due.what}:{due.deadline.starts}"
        evidence = {"what": due.what, "due_on": due.deadline.due}
        yield _finding(history, DEADLINE, key, severity, title % words, summary, evidence, months)
