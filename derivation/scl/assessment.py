"""Where a qualification stands: the library's findings, with the agency's waivers."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from derivation.scl.models import Qualification, SpecimenSet, Waiver
from ingrade.audit.chain import canonical, sha256
from ingrade.standards import Outcome, d5456

Plain = dict[str, Any]


@dataclass(frozen=True)
class Assessment:
    """`groups` is the checklist in plain data, as the certification stores it."""

    revision: int
    found: d5456.Qualification
    groups: list[Plain]

    @property
    def open_checks(self) -> list[Plain]:
        return [line for group in self.groups for line in group["checks"] if line["open"]]

    @property
    def record(self) -> Plain:
        return {"groups": self.groups, "properties": properties_of(self.found)}


def properties_of(found: d5456.Qualification) -> list[Plain]:
    return [_row(each) for each in found.assignments.values()]


def assess(qualification: Qualification) -> Assessment:
    # Read first, so that a change while this runs makes the result stale and never wrong.
    revision = qualification.revision()
    sets = list(qualification.sets_in_use())
    reports = {d5456.Topic(report.topic): report.passed for report in qualification.reports.all()}
    kind, choices = qualification.product.product_type, qualification.current_choices()
    found = d5456.qualify(kind, [each.series for each in sets], reports, choices)
    waivers = {waiver.key: waiver for waiver in qualification.waivers.select_related("by")}
    groups = [
        _group(method.label, method.value, checks, waivers)
        for method, checks in found.tests.items()
    ]
    groups.append(_group(_("Reports"), "", found.reports, waivers))
    if changed := list(_change_checks(qualification, sets)):
        groups.insert(0, _group(_("Changed process"), "change", changed, waivers))
    return Assessment(revision, found, groups)


def _change_checks(qualification: Qualification, sets: list[SpecimenSet]) -> Iterator[d5456.Check]:
    change = qualification.product.process_changes.filter(lowers_properties=True).last()
    if change is None:
        return
    day: date = change.changed_on
    # The adhesive's own test may stand; the product's may not.
    old = [s for s in sets if s.tested_on < day and s.method != d5456.Method.ADHESIVE_HEAT]
    detail = _("The process changed on %(day)s. Sets tested before then: %(count)d.")
    outcome = Outcome.FAILED if old else Outcome.PASSED
    said = detail % {"day": day, "count": len(old)}
    yield d5456.Check(_("Tested since the change"), "D5456 6.1", outcome, said)


def _group(
    label: str, method: str, checks: Iterable[d5456.Check], waivers: dict[str, Waiver]
) -> Plain:
    lines = []
    for check in checks:
        key = sha256(canonical([method, check.name, check.detail]))
        line = asdict(check) | {"key": key, "group": label}
        if check.outcome != Outcome.PASSED and check.waivable and (waiver := waivers.get(key)):
            line |= {"outcome": Outcome.OVERRIDDEN, "by": str(waiver.by), "reason": waiver.reason}
        lines.append(line | {"open": line["outcome"] in (Outcome.FAILED, Outcome.NOT_RUN)})
    outcomes = {line["outcome"] for line in lines}
    worst = (Outcome.FAILED, Outcome.NOT_RUN, Outcome.OVERRIDDEN, Outcome.PASSED)
    outcome = next(each for each in worst if each in outcomes)
    return {"label": label, "method": method, "outcome": outcome, "checks": lines}


def kind_of(name: d5456.Property) -> str:
    """How pages show the property's figures."""
    return "moe" if name in (d5456.Property.E, d5456.Property.E_FLAT) else "stress"


def _row(found: d5456.Assignment) -> Plain:
    name, stats = found.property, found.characteristic
    return {
        "property": name.value,
        "label": name.label,
        "kind": kind_of(name),
        **{key: getattr(stats, key) for key in ("n", "distribution", "mean", "cov", "enough")},
        "characteristic": stats.value,
        "supported": found.supported,
        "design": asdict(found.design) if found.design else None,
        "steps": [asdict(step) for step in found.steps],
    }
