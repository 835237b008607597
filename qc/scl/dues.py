"""The tests that a line's lots still owe."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby

from django.utils import timezone

from ingrade.alerts.findings import Finding
from ingrade.alerts.models import Alert
from qc.models import Disposition, Line, Lot
from qc.scl import notices
from qc.scl.coverage import Coverage, Owed
from qc.scl.program import Program, opened_at

_RECENT = 30
# A slow test may still be running when its period ends.
_LONGEST_GRACE = timedelta(days=30)


def _in_stock(line: Line) -> list[Lot]:
    given_up = (Disposition.Outcome.REGRADED, Disposition.Outcome.REJECTED)
    lots = line.lots.filter(started_at__gte=opened_at(line))
    return list(lots.exclude(dispositions__outcome__in=given_up).reverse()[:_RECENT])[::-1]


def tests_due(line: Line) -> list[tuple[Lot, Owed]]:
    """Of the latest lots. A period's test is listed once, with its newest lot."""
    lots = _in_stock(line)
    coverage = Coverage(Program(line), lots)
    due = {
        (each.test, each.window or lot.pk): (lot, each)
        for lot in lots
        for each in coverage.owed(lot)
        if each.missing
    }
    return sorted(due.values(), key=lambda pair: not pair[1].gates)


def missed_tests(line: Line) -> Iterator[Finding]:
    """One alert for each unbroken series of periods without their sample."""
    program, now = Program(line), timezone.now()
    periods = {
        (test, window): lot
        for lot in line.lots.filter(started_at__gte=opened_at(line))
        for test in program.tests
        if (window := program.window(test, lot))
        and window[1] + min(window[1] - window[0], _LONGEST_GRACE) < now
    }
    lots = list(set(periods.values()))
    coverage = Coverage(program, lots)
    short = {
        (each.test, each.window) for lot in lots for each in coverage.owed(lot) if each.missing
    }
    prefix = f"scl-missed:{line.pk}:"
    alerts = Alert.objects.filter(topic=line.topic, key__startswith=prefix)
    earlier = set(alerts.values_list("key", flat=True))
    for test in program.tests:
        ordered = sorted(period for period in periods if period[0] == test)
        for is_missed, group in groupby(ordered, short.__contains__):
            if is_missed:
                windows = [window for _test, window in group]
                key = f"{prefix}{test}:{windows[0][0].timestamp():.0f}"
                earlier.discard(key)
                yield notices.tests_missed(key, line, test, windows)
    yield from (notices.missed_no_more(key, line) for key in sorted(earlier))
