"""Alerts that come of loaded history are raised like any other, but nobody is mailed."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from ingrade.alerts.findings import Finding, report
from qc.models import Line

# Whatever a file is called, a signal this fresh is news.
_FRESH = timedelta(days=2)


def report_signals(line: Line, findings: Iterable[tuple[Finding, datetime]]) -> None:
    """Each finding comes with the time of its latest signal."""
    has_history = line.batches.filter(is_history=True, publication__isnull=False).exists()
    old: list[Finding] = []
    news: list[Finding] = []
    for finding, at in findings:
        (old if has_history and _is_history(line, at) else news).append(finding)
    if old:
        report(old, mail=False)
    report(news)


def _is_history(line: Line, at: datetime) -> bool:
    then = line.samples.published().filter(tested_at=at)
    sources = list(then.values_list("batch__is_history", "recorded_at"))
    return bool(sources) and all(flag and recorded - at > _FRESH for flag, recorded in sources)
