"""Daily tests of the simulated products: the LVL is affirmed, and the LSL's spread has grown."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

import numpy as np
from django.utils import timezone

from config.demo.people import Cast
from config.demo.scl_products import TRUTH, create_scl_products
from derivation.scl.models import Product
from ingrade.accounts.actors import Actor
from ingrade.alerts.actions import close
from ingrade.alerts.models import Alert
from ingrade.standards.d5456.control import Measure, QaTest
from ingrade.standards.d5456.control.program import DESIGN_VALUES
from ingrade.tables import ReadOptions
from qc.actions.imports import import_samples
from qc.actions.lots import LotEntry, record_lots
from qc.actions.plans import approve_plan
from qc.actions.shipping import dispose
from qc.checks.run import check_line
from qc.clearance import Reason, clearances
from qc.models import Disposition, Line, Lot
from qc.scl.actions.corrective import record_corrective_action
from qc.scl.actions.evaluations import draft_evaluation
from qc.scl.actions.lines import create_line
from qc.scl.actions.records import keep_record
from qc.scl.checks.findings import KIND as FAILURE
from qc.scl.models import Record
from qc.scl.program import Program, product_of, start_of

_TESTER = "Simulated lab technician"
_SHIFT = timedelta(hours=8)
_OTHERS = {  # mean and COV
    Measure.MOISTURE: (7.5, 0.08),
    Measure.INTERNAL_BOND: (95.0, 0.15),
    Measure.WOOD_FAILURE: (90.0, 0.03),
    Measure.THICKNESS_SWELL: (9.0, 0.15),
    Measure.DENSITY_GRADIENT: (84.0, 0.04),
    Measure.BENDING_DURABILITY: (88.0, 0.06),
    Measure.NAIL_DURABILITY: (86.0, 0.06),
}
# How much the LSL's spread in bending grows over its year.
_GROWTH = 0.6
_Test = tuple[Lot, QaTest, int]  # with its number of pieces


def create_scl_lines(cast: Cast) -> None:
    lvl, lsl = create_scl_products(cast)
    lines = [_run(cast, lvl, days_apart=4), _run(cast, lsl, days_apart=7)]
    _keep_records(cast, lines, lsl.versions.get().effective_on)
    for line in lines:
        draft_evaluation(Actor.system(), line)
        for alert in Alert.objects.filter(topic=line.topic, kind=FAILURE):
            why = "Saw the re-examination and the lot's disposition (simulated)."
            close(cast.actor("inspector"), alert, why, seen=alert.edition)


def _run(cast: Cast, product: Product, days_apart: int) -> Line:
    day, kind = product.versions.get().effective_on, product.product_type
    line = create_line(cast.actor("manager"), product, f"demo-{kind.lower()}", day)
    approve_plan(cast.actor("inspector"), line.plan_version())
    line = Line.objects.get(pk=line.pk)
    days = range((cast.plant.day_of(timezone.now()) - day).days - 1)[::-days_apart][::-1]
    starts = [start_of(line, day + timedelta(days=n)) + timedelta(hours=6) for n in days]
    made = [LotEntry(f"{kind}-{n}", at, at + _SHIFT) for n, at in enumerate(starts, 101)]
    operator, random = cast.actor("operator"), np.random.default_rng(1)
    lots, program = record_lots(operator, line, made), Program(line)
    # Reversed, so that the first lot of a period gives its sample.
    due = {
        (test, program.window(test, lot) or lot): (lot, test)
        for lot in reversed(lots)
        for test in program.tests
    }
    routine = [(lot, t, program.frequency(t, lot.started_at).pieces) for lot, t in due.values()]
    _test(operator, line, routine, "routine", random)
    by_key, schedules = {lot.key: lot for lot in lots}, program.plan_at(starts[0]).schedules
    failed = [(by_key[each.lot_key], QaTest(each.test)) for each in line.failures.all()]
    if failed:
        again = [(lot, test, schedules[test].retest_pieces) for lot, test in failed]
        _test(operator, line, again, "retest", random)
        _settle(operator, Line.objects.get(pk=line.pk))
    return line


def _test(
    actor: Actor, line: Line, tests: Sequence[_Test], purpose: str, random: np.random.Generator
) -> None:
    kind, columns = product_of(line).product_type, list(Measure)
    truth = _OTHERS | {measure: TRUTH[kind][name] for measure, name in DESIGN_VALUES.items()}
    rows = [",".join(["lot", "tested_at", "purpose", "tester", *columns])]
    for lot, test, pieces in sorted(tests, key=lambda each: (each[0].started_at, each[1])):
        at = lot.ended_at + timedelta(hours=1 if purpose == "routine" else 4)
        head = [lot.number, at.isoformat(), purpose, _TESTER]
        for _ in range(pieces):
            drawn = {}
            for measure in test.measures:
                mean, cov = truth[measure]
                cov *= _growth(at) if (kind, measure) == ("LSL", Measure.MOR) else 1
                drawn[measure] = f"{float(f'{random.normal(mean, mean * cov):.3g}'):.10g}"
            rows.append(",".join([*head, *(drawn.get(column, "") for column in columns)]))
    content = "\n".join(rows).encode()
    import_samples(actor, line, content, f"simulated-{purpose}.csv", ReadOptions(decimal="point"))
    check_line(line.pk)


def _growth(at: datetime) -> float:
    return 1 + _GROWTH * (1 - (timezone.now() - at).days / 350)


def _settle(operator: Actor, line: Line) -> None:
    held = list(line.lots.exclude(holds=None))
    for lot, clearance in zip(held, clearances(line, held), strict=True):
        if clearance.reason == Reason.AWAITS_RELEASE:
            dispose(operator, line, [lot], Disposition.Outcome.RELEASED)
        else:
            dispose(operator, line, [lot], Disposition.Outcome.REJECTED, "Chipped (simulated)")
    while failure := line.failures.filter(needs_correction=True).first():
        cause, correction = "Uneven mat (simulated)", "Reset the forming heads (simulated)"
        record_corrective_action(operator, failure, cause, correction, failure.last_tested_at)


def _keep_records(cast: Cast, lines: Sequence[Line], day: date) -> None:
    manager, inspector, kind = cast.actor("manager"), cast.actor("inspector"), Record.Kind
    keep_record(inspector, lines[0], Record(kind=kind.TESTER, subject=_TESTER, day=day))
    calibration = Record(kind=kind.CALIBRATION, subject="Test machine 1", day=day)
    calibration.done_by, calibration.until = "Simulated laboratory", day + timedelta(days=540)
    keep_record(manager, lines[0], calibration)
    visit = Record(kind=kind.VISIT, day=day + timedelta(days=300), text="Simulated audit.")
    keep_record(inspector, lines[0], visit)
    for line in lines:
        revision = Record(kind=kind.REVISION, subject="A", day=day, text="Simulated first issue.")
        keep_record(manager, line, revision)
        keep_record(inspector, line, Record(kind=kind.APPROVAL, parent=revision, day=day))
