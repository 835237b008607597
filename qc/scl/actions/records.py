"""Keeping the program's records."""

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.standards import InputError
from ingrade.text import clean_text
from qc.actions.revisions import locked
from qc.models import Line
from qc.permissions import ENTER_TESTS, MANAGE, SPEAK_FOR_AGENCY
from qc.scl import notices
from qc.scl.models import Record

Kind = Record.Kind
KEPT_BY = {
    Kind.TESTER: SPEAK_FOR_AGENCY,
    Kind.CALIBRATION: ENTER_TESTS,
    Kind.REVISION: MANAGE,
    Kind.APPROVAL: SPEAK_FOR_AGENCY,
    Kind.VISIT: SPEAK_FOR_AGENCY,
    Kind.FINDING: SPEAK_FOR_AGENCY,
    Kind.RESPONSE: ENTER_TESTS,
    Kind.CLOSURE: SPEAK_FOR_AGENCY,
}
PARENTS = {
    Kind.APPROVAL: Kind.REVISION,
    Kind.FINDING: Kind.VISIT,
    Kind.RESPONSE: Kind.FINDING,
    Kind.CLOSURE: Kind.FINDING,
}
_NAMED = (Kind.TESTER, Kind.CALIBRATION, Kind.REVISION)
_STATED = ("kind", "day", "subject", "done_by", "passed", "until", "text", "file_digest")


def keep_record(actor: Actor, line: Line, record: Record, content: bytes = b"") -> Record:
    """`content` is that of the file that the record names."""
    kind = Kind(record.kind)
    actor.require(KEPT_BY[kind], line)
    _clean(record, kind, line)
    record.file_digest = files.keep(content) if content else ""
    record.plant, record.organisation, record.by = line.plant, line.organisation, actor.person()
    record.line = line if kind in (Kind.REVISION, Kind.APPROVAL) else None
    with locked(line):
        stated = {name: getattr(record, name) for name in _STATED}
        alike = Record.objects.filter(plant=line.plant, line=record.line, parent=record.parent)
        last = alike.order_by("pk").last()
        if last and all(getattr(last, name) == value for name, value in stated.items()):
            return last  # a form that was sent twice
        _check_parent(record, kind)
        record.save()
        if kind == Kind.CALIBRATION and not record.passed:
            report([notices.calibration_failed(line, record)])
        chain.record(actor, "record.kept", record, line, **stated, parent=record.parent_id)
    return record


def _clean(record: Record, kind: Kind, line: Line) -> None:
    record.subject = clean_text(record.subject, "subject", 100, required=kind in _NAMED)
    record.done_by = clean_text(record.done_by, "done_by", 100, required=kind == Kind.CALIBRATION)
    needs_text = kind not in (Kind.TESTER, Kind.CALIBRATION, Kind.APPROVAL) or not record.passed
    record.text = clean_text(record.text, "text", 4000, required=needs_text)
    record.file_name = clean_text(record.file_name[-200:], "file", 200)
    if record.day > timezone.now().astimezone(line.plant.zone).date():
        raise InputError(_("This day is in the future."), field="day")
    if record.until and record.until < record.day:
        raise InputError(_("This is before the record's own day."), field="until")


def _check_parent(record: Record, kind: Kind) -> None:
    parent = record.parent
    belongs = parent and (parent.plant_id, parent.line_id) == (record.plant_id, record.line_id)
    if (parent.kind if parent and belongs else parent) != PARENTS.get(kind):
        raise Refused(_("This record doesn't answer that one."))
    if parent and parent.replies.filter(kind__in=(Kind.APPROVAL, Kind.CLOSURE)).exists():
        raise Refused(_("The agency has already approved or closed this."))
    if parent and kind == Kind.APPROVAL and parent.by == record.by:
        raise Refused(_("You recorded this revision, so someone else must approve it."))
