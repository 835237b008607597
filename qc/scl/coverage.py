"""Which samples stand for a lot, and which of its tests are still to come."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Q

from ingrade.standards.d5456.control import QaTest
from qc.models import Hold, Lot, LotHold
from qc.scl.models import Outcome, SclResult
from qc.scl.program import Program, Window


@dataclass(frozen=True)
class Owed:
    test: QaTest
    needed: int
    gates: bool
    window: Window | None
    results: Sequence[SclResult]

    @property
    def tested(self) -> int:
        return min(
            sum(len(r.figures[m]["adjusted"]) for r in self.results if m in r.figures)
            for m in self.test.measures
        )

    @property
    def missing(self) -> int:
        return max(0, self.needed - self.tested)


class Coverage:
    """For some lots of one line, in a fixed number of queries."""

    def __init__(self, program: Program, lots: Sequence[Lot]) -> None:
        self.program, line = program, program.line
        wanted, sources = Q(lot_key__in=[lot.key for lot in lots]), Q(pk__in=[])
        for test in program.tests:
            if windows := [w for lot in lots if (w := program.window(test, lot))]:
                starts, ends = min(w[0] for w in windows), max(w[1] for w in windows)
                made = Q(started_at__gte=starts, started_at__lt=ends)
                wanted |= Q(test=test, lot_key__in=line.lots.filter(made).values("key"))
                sources |= made
        self._lots = {lot.key: lot for lot in (*line.lots.filter(sources), *lots)}
        self._results: dict[str, dict[str, list[SclResult]]] = defaultdict(dict)
        for result in line.scl_results.filter(wanted, is_retest=False):
            # A sample from before its lot was made has the wrong number.
            if (lot := self._lots.get(result.lot_key)) and result.tested_at >= lot.started_at:
                self._results[result.test].setdefault(lot.key, []).append(result)
        holds = LotHold.objects.filter(lot__in=lots)
        self._held = set(
            holds.values_list("episode__failure__test", "episode__failure__lot_key", "lot")
        )
        cleared = line.failures.filter(episode__hold__in=(Hold.RELEASED, Hold.LIFTED))
        self._cleared = set(cleared.values_list("test", "lot_key"))

    def owed(self, lot: Lot) -> list[Owed]:
        program = self.program
        schedules = program.plan_at(lot.started_at).schedules
        return [
            Owed(
                test,
                program.frequency(test, lot.started_at).pieces_for(lot.ended_at - lot.started_at),
                schedules[test].gates,
                window := program.window(test, lot),
                list(self._standing_for(test, lot, window)),
            )
            for test in program.tests
        ]

    def _standing_for(self, test: QaTest, lot: Lot, window: Window | None) -> Iterator[SclResult]:
        yield from self._results[test].get(lot.key, ())
        if window is None:
            return
        for key, results in self._results[test].items():
            if key != lot.key and window[0] <= self._lots[key].started_at < window[1]:
                # A failure says nothing of lots made after its corrective action.
                is_answered = (test, key) in self._cleared or (test, key, lot.pk) in self._held
                yield from (r for r in results if r.outcome != Outcome.FAILED or is_answered)
