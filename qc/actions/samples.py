"""Recording, correcting and voiding samples."""

from datetime import datetime

from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.text import clean_text
from qc import notices
from qc.actions.revisions import locked, touch
from qc.checks.run import catch_up
from qc.entries import Entry, checked
from qc.models import Line, LotMention, Piece, Sample, Void
from qc.models.lots import lot_key
from qc.models.samples import stored_readings
from qc.permissions import ENTER_TESTS


def record_sample(actor: Actor, line: Line, entry: Entry, *, key: str = "") -> Sample:
    """Store a sample, whatever the line's state. The same `key` again gives the same sample."""
    actor.require(ENTER_TESTS, line)
    request = _request(key, entry)
    entry = checked(entry, line, line.version_at(entry.tested_at))
    with locked(line) as line:
        if earlier := _already_stored(line, request):
            return earlier
        sample = _store(actor, line, entry, gauge=line.gauge, **request)
        touch(line, sample.tested_at, samples=1)
        chain.record(actor, "sample.recorded", sample, line, **_details(sample, entry))
    return sample


def correct_sample(
    actor: Actor, sample: Sample, entry: Entry, reason: str, *, key: str = ""
) -> Sample:
    """Supersede a whole sample. The old one stays on record."""
    line = sample.line
    actor.require(ENTER_TESTS, line)
    reason = clean_text(reason, "reason", 4000, required=True)
    request = _request(key, entry)
    entry = checked(entry, line, line.version_at(entry.tested_at))
    catch_up(line)
    with locked(line) as line:
        if earlier := _already_stored(line, request):
            return earlier
        _require_current(sample)
        links = {"supersedes_id": sample.pk, "original_id": sample.original_id or sample.pk}
        new = _store(actor, line, entry, gauge=sample.gauge, reason=reason, **links, **request)
        touch(line, min(sample.tested_at, new.tested_at))
        _tell_of_shipped(actor, sample, reason)
        details = _details(new, entry) | {"supersedes": sample.uuid, "reason": reason}
        chain.record(actor, "sample.corrected", new, line, **details)
    return new


def void_sample(actor: Actor, sample: Sample, reason: str) -> Void:
    actor.require(ENTER_TESTS, sample.line)
    reason = clean_text(reason, "reason", 4000, required=True)
    catch_up(sample.line)
    with locked(sample.line) as line:
        _require_current(sample)
        void = Void.objects.create(sample=sample, line=line, by=actor.person(), reason=reason)
        touch(line, sample.tested_at, samples=-1)
        _tell_of_shipped(actor, sample, reason)
        chain.record(actor, "sample.voided", sample, line, uuid=sample.uuid, reason=reason)
    return void


def _tell_of_shipped(actor: Actor, sample: Sample, reason: str) -> None:
    """The agency must hear when a sample that lumber shipped on is withdrawn."""
    line = sample.line
    what = _("%(who)s corrected or voided sample %(sample)s (%(why)s).")
    what %= {"who": actor.person(), "sample": sample, "why": reason}
    lots = line.kind.stood_for(sample)
    report(notices.shipped_in_doubt(f"withdrawn:{sample.pk}", line, lots, what))


def _require_current(sample: Sample) -> None:
    if not Sample.objects.current().filter(pk=sample.pk).exists():
        raise Refused(_("This sample has already been corrected or voided. Open it again."))


def _request(key: str, entry: Entry) -> dict[str, str]:
    if not (key := clean_text(key, "key", 200)):
        return {}
    return {"request_key": key, "request_digest": chain.sha256(chain.canonical(entry.content()))}


def _already_stored(line: Line, request: dict[str, str]) -> Sample | None:
    if not request:
        return None
    keyed = line.samples.exclude(request_key="")  # spelled out so that the partial index serves
    earlier = keyed.filter(request_key=request["request_key"]).first()
    if earlier and earlier.request_digest != request["request_digest"]:
        message = _("This key already stored the sample %(sample)s, with other values.")
        raise InputError(message % {"sample": earlier}, field="key")
    return earlier


def _store(actor: Actor, line: Line, entry: Entry, **fields: object) -> Sample:
    assert isinstance(entry.tested_at, datetime)
    sample = Sample.objects.create(
        line=line,
        purpose=entry.purpose,
        mode=entry.mode,
        tested_at=entry.tested_at,
        label=entry.label,
        shift=entry.shift,
        lots=entry.lots,
        note=entry.note,
        tested_by=entry.tested_by,
        recorded_by=actor.user,
        **fields,
    )
    Piece.objects.bulk_create(
        Piece(
            sample=sample,
            number=number,
            label=piece.label,
            entered=stored_readings(piece.readings),
            broke=piece.broke,
            note=piece.note,
        )
        for number, piece in enumerate(entry.pieces, 1)
    )
    LotMention.objects.bulk_create(LotMention(sample=sample, key=lot_key(n)) for n in entry.lots)
    return sample


def _details(sample: Sample, entry: Entry) -> dict[str, object]:
    pieces = [
        {"label": p.label, "broke": p.broke, "note": p.note}
        | {name: " ".join(reading) for name, reading in stored_readings(p.readings).items()}
        for p in entry.pieces
    ]
    return entry.content() | {
        "pieces": pieces,
        "uuid": sample.uuid,
        "line": sample.line.code,
        "gauge": sample.gauge,
    }
