"""Which periods have their sample. One sample stands for one period."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta

from django.db.models import Max, Q

from ingrade.standards import msr
from qc.checks.history import Plans
from qc.models import Line, Lot, LotMention, Result, Sample
from qc.sampling import Period, periods, periods_at

LONGEST_PERIOD = timedelta(hours=25)  # the longest that a run has to test its sample


class Sampled:
    """A sample stands for the period in which it was tested, unless every lot that it names had
    ended before that. Then it stands for the last period of those lots that has no sample."""

    def __init__(
        self,
        line: Line,
        plans: Plans,
        owed: Sequence[Period],
        since: datetime,
        *,
        leaving_out: Callable[[Result], bool] = lambda _result: False,
    ) -> None:
        self._times: dict[str, list[datetime]] = {mode: [] for mode in msr.Mode}
        if not owed:
            return
        first, last = min(p.starts for p in owed), max(p.ends for p in owed)
        made = line.lots.filter(ended_at__gt=first, started_at__lt=last)
        # A late sample fills its lot's last gap, which may lie after the periods asked about.
        last = max(last, made.aggregate(end=Max("ended_at"))["end"] or last) + LONGEST_PERIOD
        made = line.lots.filter(ended_at__gt=first, started_at__lt=last)
        naming = LotMention.objects.filter(key__in=made.values("key")).values("sample")
        results = line.results.filter(
            Q(tested_at__range=(first, last)) | Q(sample__in=naming),
            tested_at__gte=since,
            result__in=(msr.Result.NONE, msr.Result.PASSED),
        )
        plan_of = {version.pk: version.plan for version in plans.versions}
        full = [
            result
            for result in results.select_related("sample")
            if result.version_id in plan_of
            and result.is_full(plan_of[result.version_id])
            and not leaving_out(result)
        ]
        mentions = LotMention.objects.filter(sample__in=results.values("sample"))
        lots = {lot.key: lot for lot in line.lots.filter(key__in=mentions.values("key"))}
        named = defaultdict(list)
        for sample, key in mentions.values_list("sample", "key"):
            named[sample].append(lots.get(key))
        late = []
        for result in full:
            at, mode = result.tested_at, result.sample.mode
            if lot := _earlier_lot(line, plans, at, mode, named[result.pk]):
                late.append((mode, lot))
            else:
                self._times[mode].append(at)
        for mode, lot in late:
            theirs = periods(line, plans, max(lot.started_at, first), lot.ended_at)
            if gaps := [p for p in theirs if p.mode == mode and p not in self]:
                insort(self._times[mode], gaps[-1].starts)

    def __contains__(self, period: Period) -> bool:
        times = self._times[period.mode]
        place = bisect_left(times, period.starts)
        return place < len(times) and times[place] < period.ends


def lots_stood_for(sample: Sample) -> list[Lot]:
    """Those that it names, and those of any period that it may stand for."""
    line, plans = sample.line, Plans(sample.line)
    keys = list(sample.mentions.values_list("key", flat=True))
    named = {lot.key: lot for lot in line.lots.filter(key__in=keys)}
    spans = periods_at(line, plans, sample.tested_at)
    if lot := _earlier_lot(line, plans, sample.tested_at, sample.mode, [*map(named.get, keys)]):
        spans += periods(line, plans, lot.started_at, lot.ended_at)
    stood_for = Q(key__in=keys)
    for period in spans:
        if period.mode == sample.mode:
            stood_for |= Q(ended_at__gt=period.starts, started_at__lt=period.ends)
    return list(line.lots.filter(stood_for))


def _earlier_lot(
    line: Line, plans: Plans, at: datetime, mode: str, named: Sequence[Lot | None]
) -> Lot | None:
    """The last of a sample's lots, if they all ended before its own period began."""
    lots = [lot for lot in named if lot]
    if not lots or len(lots) < len(named):
        return None
    lot = max(lots, key=lambda lot: lot.ended_at)
    own = [period for period in periods_at(line, plans, at) if period.mode == mode]
    return lot if own and lot.ended_at <= own[0].starts else None
