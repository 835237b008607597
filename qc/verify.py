"""Each line's stored results and status, against a replay from its first sample."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ingrade.archives.comparing import in_values
from ingrade.archives.findings import Findings, verifies
from ingrade.audit import chain
from ingrade.audit.models import Event
from ingrade.standards import msr
from qc.checks.history import Plans
from qc.checks.run import BEFORE_ALL, next_stretch
from qc.models import Grade, Line, Sample
from qc.verify_lots import hold_faults, lot_faults


@verifies
def lines(findings: Findings) -> None:
    findings.check("", _grade_faults)
    for line in Line.objects.select_related("plant"):
        findings.check(f"Line {line}", partial(_product_faults, line))
        findings.check(f"Line {line}", partial(lot_faults, line))
        if line.pending:
            findings.unchecked.append(f"Line {line} is still being checked.")
        else:
            findings.check(f"Line {line}", partial(_differences, line))
            findings.check(f"Line {line}", partial(hold_faults, line))
            findings.checked["lines"] += 1


def _grade_faults() -> Iterator[str]:
    """No event seals these, as they come with InGrade."""
    for grade in Grade.objects.filter(built_in=True):
        if grade.values not in msr.GRADES:
            yield f"qc_grade, id {grade.pk} ({grade.name!r}): differs from the built-in grades."


def _product_faults(line: Line) -> Iterator[str]:
    """The plan holds the limits, so no result would move if the line were given another grade."""
    events = Event.objects.filter(
        subject=chain.name_of(line), action__in=("line.created", "line.changed")
    )
    if line.grade_id and (last := events.order_by("sequence").last()):
        recorded = chain.written_in(last)["details"]["product"]
        if recorded != line.product:
            yield f"is of {line.product!r}, and the audit trail says {recorded!r}."


def _differences(line: Line) -> Iterator[str]:
    after, is_last = BEFORE_ALL, False
    replay = line.kind.replay(line, Plans(line), after, None)
    while not is_last:
        computed, is_last = next_stretch(line, replay, after)
        results = line.kind.results(line).filter(tested_at__gt=after)
        if not is_last:
            results = results.filter(tested_at__lte=computed.through)
        stored = {row[0]: row for row in results.values_list(*computed.fields)}
        for row in computed.rows:
            if (kept := stored.pop(row[0], None)) is None:
                yield f"{_named(row[0])} has no result."
            elif kept != tuple(row):
                old, new = (dict(zip(computed.fields, each, strict=True)) for each in (kept, row))
                if found := list(in_values(old, new)):
                    yield f"{_named(row[0])}: {'; '.join(found)}."
        yield from (f"{_named(key)} has a result that the facts don't give." for key in stored)
        after = computed.through
    yield from _standing_faults(line, computed.state)


def _standing_faults(line: Line, state: dict[str, Any]) -> Iterator[str]:
    recorded = {"sample_count": line.sample_count, "state": line.checked_state}
    replayed: dict[str, Any] = {"sample_count": line.samples.current().count()}
    replayed["state"] = state if line.checked_revision else None
    if "status" in state:
        recorded["status"], replayed["status"] = line.status, state["status"]
    yield from (f"{each}." for each in in_values(recorded, replayed))


def _named(key: Any) -> str:
    sample = Sample.objects.filter(pk=key).first()
    return f"sample {key} ({str(sample)!r})" if sample else f"sample {key}"
