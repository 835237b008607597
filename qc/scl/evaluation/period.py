"""The period that the next evaluation covers, when it is due, and its data."""

from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import pairwise
from typing import Any

from django.db.models import Prefetch, Q, QuerySet, prefetch_related_objects

from derivation.scl.models import CertifiedValues
from ingrade.audit import chain
from ingrade.standards import msr
from ingrade.standards.d5456.control import LotSample, QaTest
from ingrade.standards.d5456.control.program import DESIGN_VALUES
from qc.models import Disposition, Line, LotHold
from qc.models.lots import lot_key
from qc.scl.models import Evaluation
from qc.scl.program import product_of, start_of
from qc.scl.readings import results_of
from qc.scl.records import tester_of

# How long the agency has the draft before it is due.
NOTICE = timedelta(days=21)
_EVALUATED = (QaTest.BENDING, QaTest.TENSION)
_ORIGIN = CertifiedValues.Origin


@dataclass(frozen=True)
class Period:
    starts: datetime
    due_on: date
    last: Evaluation | None  # the evaluation that it follows


def period_of(line: Line, before: int | None = None) -> Period:
    signed = _conclusive().filter(line=line)
    if before:
        signed = signed.filter(number__lt=before)
    return _period(line, product_of(line).history(), list(signed))


def period_at(line: Line, moment: datetime) -> tuple[CertifiedValues, Period]:
    """The values and the period as they stood: what was issued or signed later has no part."""
    first, *later = product_of(line).history()
    versions = [first, *(each for each in later if each.effective_at < moment)]
    signed = _conclusive().filter(line=line, signature__at__lt=moment)
    return versions[-1], _period(line, versions, list(signed))


def periods_of(lines: Sequence[Line]) -> list[Period]:
    """In a fixed number of queries."""
    signed = Prefetch("evaluations", _conclusive().defer("findings"), to_attr="signed")
    calendars = ("plant__shifts", "plant__past_calendars")
    prefetch_related_objects(list(lines), signed, "scl_product__versions", *calendars)
    return [_period(line, product_of(line).history(), vars(line)["signed"]) for line in lines]


def _conclusive() -> QuerySet[Evaluation]:
    """An evaluation without enough data affirms nothing, so its period and its due date run on."""
    signed = Evaluation.objects.filter(signature__isnull=False, is_conclusive=True)
    return signed.select_related("signature").defer("data")


def _period(
    line: Line, versions: Sequence[CertifiedValues], signed: Sequence[Evaluation]
) -> Period:
    base = [versions[0], *(new for old, new in pairwise(versions) if _starts_afresh(old, new))][-1]
    since_base = {each.pk: each for each in versions if each.version >= base.version}
    certificates = (v for v in since_base.values() if v.origin == _ORIGIN.CERTIFICATE)
    day = next(filter(None, reversed([each.last_evaluated_on for each in certificates])), None)
    last = next((each for each in reversed(signed) if each.values_id in since_base), None)
    day_of = line.plant.day_of
    if last and not (day and day > day_of(last.signature.at)):
        return Period(last.ends, _months_after(day_of(last.ends), 12), last)
    if day:
        starts = start_of(line, day)
        starts = starts if base.version == 1 else max(starts, base.effective_at)
        return Period(starts, _months_after(day, 12), None)
    began = product_of(line).new_from() if base.version == 1 else None
    return Period(base.effective_at, _months_after(began or day_of(base.effective_at), 6), None)


def _starts_afresh(old: CertifiedValues, new: CertifiedValues) -> bool:
    """Reissuing a certificate must not drop the period's data, or put its evaluation off."""
    if new.origin != _ORIGIN.CERTIFICATE:
        return new.origin == _ORIGIN.QUALIFICATION
    pairs = ((old.values[name], new.values[name]) for name in DESIGN_VALUES.values())
    return new.answers_id is not None or any(
        now.value > was.value or (now.ratio, now.specimen_size) != (was.ratio, was.specimen_size)
        for was, now in pairs
    )


def _months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class Data:
    """`rows` has every bending and tension sample, as a record keeps it."""

    rows: Sequence[dict[str, Any]]
    samples: Sequence[LotSample]
    times: Sequence[datetime]
    rejected: frozenset[str]
    failed_otherwise: frozenset[str]

    @cached_property
    def digest(self) -> str:
        return chain.sha256(chain.canonical([self.rows, sorted(self.failed_otherwise)]))


def read_data(line: Line, period: Period, ends: datetime) -> Data:
    """Data from material that shipped always stays in."""
    tested = Q(tested_at__gte=period.starts)
    if last := period.last:
        # What was entered too late for the last evaluation belongs to this one.
        entered = Q(original=None, recorded_at__gt=last.signature.at) | Q(
            original__recorded_at__gt=last.signature.at
        )
        tested = Q(tested_at__gte=last.ends + timedelta(microseconds=1))
        tested |= entered & Q(tested_at__gte=last.starts)
    found = line.samples.published().filter(
        tested, tested_at__lte=ends, mode__in=_EVALUATED, correction=None
    )
    given_up = Disposition.objects.filter(lot__line=line, lot__shipments=None).exclude(
        outcome=Disposition.Outcome.RELEASED
    )
    fates = {each.lot.key: each for each in given_up.select_related("lot")}
    stored = list(found.in_order().select_related("void", "recorded_by"))
    results = results_of(found.values("pk"))
    rows, samples, times = [], [], []
    for sample in stored:
        key, is_retest = lot_key(sample.lots[0]), sample.purpose == msr.Purpose.RETEST
        left_out = why = ""
        if hasattr(sample, "void"):
            left_out, why = "void", sample.void.reason
        elif is_retest:
            left_out = "retest"
        elif fate := fates.get(key):
            left_out, why = fate.outcome, fate.note
        raw = results[sample.pk]
        rows.append(
            {
                "sample": str(sample.uuid),
                "day": sample.tested_at.astimezone(line.plant.zone).date().isoformat(),
                "lot": sample.lots[0],
                "test": sample.mode,
                "tester": tester_of(sample),
                "raw": {name.value: [float(v) for v in raw[name]] for name in sorted(raw)},
                "corrected": sample.reason,
                "left_out": left_out,
                "why": why,
            }
        )
        if left_out != "void":
            samples.append(LotSample(key, raw, is_retest))
            times.append(sample.tested_at)
    rejected = frozenset(fates) & {sample.lot for sample in samples}
    others = LotHold.objects.filter(lot__line=line, lot__key__in=rejected).exclude(
        episode__failure__test__in=_EVALUATED
    )
    failed = frozenset(others.values_list("lot__key", flat=True))
    return Data(rows, samples, times, rejected, failed)


def withdrawn_failures(line: Line, starts: datetime) -> list[str]:
    """The lots whose failure was voided or corrected away. No result counts what they first had."""
    gone = line.failures.filter(
        test__in=_EVALUATED, episode__cause_gone=True, last_tested_at__gte=starts
    )
    return list(dict.fromkeys(gone.values_list("lot_number", flat=True)))
