"""What a plant's records say of its testers, its equipment and its manufacturing standard."""

from collections.abc import Iterable
from datetime import date

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from qc.models import Line, Sample
from qc.scl.models import Record

Kind = Record.Kind


def tester_of(sample: Sample) -> str:
    """Whoever typed a sample in tested it, unless it says otherwise. A file must say."""
    if sample.tested_by or sample.batch_id or sample.recorded_by is None:
        return sample.tested_by
    return str(sample.recorded_by)


def _key(name: str) -> str:
    return " ".join(name.casefold().split())


class Records:
    def __init__(self, line: Line) -> None:
        records = Record.objects.filter(Q(line=None) | Q(line=line), plant=line.plant_id)
        self.all = list(records.select_related("by"))
        self.today = timezone.now().astimezone(line.plant.zone).date()

    def of(self, kind: Kind, parent: Record | None = None) -> list[Record]:
        return [
            record
            for record in self.all
            if record.kind == kind and (parent is None or record.parent_id == parent.pk)
        ]

    def latest(self, kind: Kind, day: date | None = None) -> dict[str, Record]:
        """For each person or piece of equipment."""
        return {_key(r.subject): r for r in self.of(kind) if r.day <= (day or self.today)}

    def holds_good(self, record: Record | None, day: date | None = None) -> bool:
        return bool(record and record.passed and (day or self.today) <= (record.until or date.max))

    def is_qualified(self, name: str, day: date) -> bool:
        return self.holds_good(self.latest(Kind.TESTER, day).get(_key(name)), day)

    def failed_calibrations(self) -> dict[Record, date | None]:
        """Each first failure, with the day on which the same equipment passed again."""
        found: dict[Record, date | None] = {}
        unmended: dict[str, Record] = {}
        for record in self.of(Kind.CALIBRATION):
            if not record.passed:
                found[unmended.setdefault(_key(record.subject), record)] = None
            elif failure := unmended.pop(_key(record.subject), None):
                found[failure] = record.day
        return found

    def open_findings(self) -> list[Record]:
        return [each for each in self.of(Kind.FINDING) if not self.of(Kind.CLOSURE, each)]

    def faults(self, tests: Iterable[tuple[str, date]]) -> list[str]:
        """What an inspector would raise. `tests` has each sample's tester and day."""
        names = {name for name, day in set(tests) if not self.is_qualified(name, day)}
        found = []
        if named := sorted(names - {""}):
            found.append(_("Tested without the agency's qualification: %s.") % ", ".join(named))
        if "" in names:
            found.append(_("Some samples don't say who tested them."))
        equipment = self.latest(Kind.CALIBRATION).values()
        if not equipment:
            found.append(_("No calibration of the test equipment is on record."))
        if lapsed := [each.subject for each in equipment if not self.holds_good(each)]:
            found.append(_("Calibration failed or overdue: %s.") % ", ".join(lapsed))
        revisions = self.of(Kind.REVISION)
        if not revisions:
            found.append(_("No manufacturing standard is on record."))
        elif not self.of(Kind.APPROVAL, revisions[-1]):
            text = _("Revision %s of the manufacturing standard awaits the agency's approval.")
            found.append(text % revisions[-1].subject)
        if count := len(self.open_findings()):
            found.append(_("Open findings from inspections: %d.") % count)
        return found
