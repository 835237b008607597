"""`ingrade verify`, after changes by SQL with the triggers removed."""

import json

import pytest
from django.db import connection, transaction

from ingrade.audit import chain, seals
from ingrade.audit.models import ChainHead, Event
from ingrade.facts import files, guards
from ingrade.tables import ReadOptions
from monitoring.models import Result
from qc.actions import imports, lots
from qc.models import Decision, Sample
from tests.cast import run_jobs
from tests.derivation.studies import derived, one_cell, stored
from tests.monitoring.agency import Agency
from tests.qc.mill import TWO_LOW, Mill, shift
from tests.scl.plant import SclPlant

HIGHER = json.dumps({"moe": ["1.90", "Mpsi"]})


def load(mill, *numbers):
    rows = (f"s{n},{shift(n):%Y-%m-%d %H:%M},1.6,no\n" for n in numbers for _ in range(5))
    content = f"sample,tested_at,moe,broke\n{''.join(rows)}".encode()
    imports.import_samples(mill.cast.operator, mill.line, content, "a.csv", ReadOptions())
    run_jobs()


@pytest.fixture
def after(ingrade):
    """What `verify` prints after some statements, which are then undone."""

    def run(*statements):
        with transaction.atomic(), connection.cursor() as cursor:
            for statement in statements:
                cursor.execute(statement)
                assert cursor.rowcount
            found = ingrade("verify")
            transaction.set_rollback(True)
        assert found.code == 1, found
        return found.out

    return run


def test_a_value_altered_and_a_row_deleted_or_added_are_each_named(cast, ingrade, after):
    mill = Mill(cast)
    load(mill, 0, 1, 2)
    typed, loaded = mill.test(shift(3), TWO_LOW).pk, Sample.objects.get(label="s1").pk
    decision, user = Decision.objects.get().pk, cast.operator.user.pk
    assert ingrade("verify").out.endswith("lines: 1.\nNo difference.\n")
    guards.lift(connection)

    found = after(f"UPDATE qc_piece SET entered = '{HIGHER}' WHERE sample_id = {loaded}")
    assert (
        f"qc_piece, sample_id {loaded} (sample 's1' of 'west-1650'): altered since event 5 of "
        "Company (samples.imported, line 'west-1650')."
    ) in found
    assert f"sample {loaded} ('s1'): moe_sum is 8000000, but recomputes as 9500000" in found
    for statements, named in [
        (f"UPDATE qc_sample SET note = 'x' WHERE id = {typed}", f"qc_sample, id {typed} (sample"),
        (f"DELETE FROM qc_piece WHERE sample_id = {typed} AND number = 1", "deleted, 4 for 5"),
        ("DELETE FROM qc_decision", f"qc_decision, id {decision}: deleted since event 4"),
        (
            "INSERT INTO qc_void (sample_id, line_id, by_id, at, reason) "
            f"VALUES ({typed}, {mill.pk}, {user}, '2025-02-01 00:00:00', 'Mine')",
            "(void 'Mine'): added, as no audit event records it.",
        ),
        (
            "UPDATE qc_line SET status = 'in_control'",
            'status is "in_control", but recomputes as "s',
        ),
        ("UPDATE qc_result SET signals = 0", "signals is 0, but recomputes as"),
        ("UPDATE qc_episode SET hold = 'lifted'", "is lifted, and nobody decided so."),
        ("UPDATE qc_grade SET e = 1400000 WHERE name = '1650f-1.5E'", "('1650f-1.5E'): differs"),
        (
            "UPDATE audit_event SET seals = 'x y' WHERE sequence = 5",
            "Event 5 doesn't match its text",
        ),
    ]:
        assert named in after(statements)


def test_lots_holds_and_closed_alerts_are_checked_though_unsealed(cast, ingrade, after):
    mill = Mill(cast)
    mill.test(shift(-2))
    moved, mistaken = mill.lot(-4), mill.lot(-3)
    new = {"seen": moved.edition, "number": "A"}
    lots.correct_lot(cast.manager, moved, shift(-5), shift(-4), "Misread", **new)
    lots.withdraw_lots(cast.manager, mill.line, [mistaken.pk], "Another line's")
    mill.test(shift(0), TWO_LOW)
    mill.lot(0)
    assert ingrade("verify").code == 0

    for statement, named in [
        ("UPDATE qc_lot SET started_at = ended_at", "('0') has other times than the audit trail's"),
        ("UPDATE qc_lot SET number = 'B' WHERE number = 'A'", "('B') is in no audit event."),
        ("DELETE FROM qc_lot WHERE number = 'A'", "lot 'A' is in the audit trail, and is gone."),
        ("DELETE FROM qc_lothold", "lot '0' was made during the hold"),
        ("UPDATE qc_episode SET hold = 'released'", "is ended, and no test has passed."),
        ("UPDATE qc_episode SET ended_at = started_at", "has no open hold."),
        ("UPDATE alerts_alert SET closed_at = raised_at", "is closed, and its thread says other"),
        ("UPDATE alerts_alert SET summary = 'All is well'", "another summary than its thread."),
        ("DELETE FROM alerts_alert", "deleted, though rows of alerts_note belong to it."),
        ("UPDATE qc_line SET size = '2x6'", "and the audit trail says '1650f-1.5E 2x4"),
    ]:
        assert named in after(statement)


def test_an_scl_hold_ends_only_by_a_test(cast, ingrade, after):
    plant = SclPlant(cast)
    plant.lots(0, 1)
    plant.test(0, values=[3000] * 5), plant.retest(0)
    plant.test(1, values=[3000] * 5)
    assert ingrade("verify").code == 0

    assert "not settled" in after("UPDATE qc_line SET status = 'in_control'")
    found = after("UPDATE qc_episode SET hold = 'released'")
    assert ("lot '1' is released, and no test" in found, "lot '0'" in found) == (True, False)


def test_design_values_rounds_and_files_are_checked(cast, ingrade, after):
    data_set = stored(cast, one_cell())
    derived(cast, data_set)
    Agency(cast).open().test(0.7)
    assert ingrade("verify").code == 0
    guards.lift(connection)

    weak = json.dumps({"mor": ["3000", "psi"], "span": ["59.5", "in"]})
    where = f"batch_id = {data_set.batch_id} AND number = 7"
    found = after(f"UPDATE derivation_piece SET entered = '{weak}' WHERE {where}")
    assert f"derivation_piece, batch_id {data_set.batch_id}, number 7 (piece 'row 8')" in found
    assert "'Study': results-by-piece.csv: piece 1:7: mor_tested is" in found

    summary = Result.objects.get().summary
    summary[0]["shifted"] = False
    Result.objects.update(summary=summary)
    files.path_of(data_set.file_digest).write_bytes(b"other")
    files.path_of(data_set.derivations.get().result.pieces_digest).unlink()
    found = after("UPDATE monitoring_program SET state = 'routine'")
    assert "('Simulated pine'): is routine at entry" in found
    assert "'Simulated pine': results.json: summary[0] / shifted is false" in found
    assert f"derivation_dataset, id {data_set.pk}: its file {data_set.file_digest} is alt" in found
    assert "is missing." in found


def test_only_a_kept_head_shows_a_chain_that_was_rewritten_whole(cast, ingrade):
    sample = Mill(cast).test(shift(0))
    head = ChainHead.objects.get(organisation=cast.company)
    assert ingrade("verify", "--head", f"event {head.sequence}: {head.hash}").code == 0
    guards.lift(connection)

    Sample.objects.update(note="Rewritten")
    Event.objects.filter(hash=head.hash).delete()
    last = Event.objects.latest("sequence")
    ChainHead.objects.update(sequence=last.sequence, hash=last.hash)
    seals.include([sample])
    chain.record(cast.operator, "sample.recorded", sample, sample.line)

    assert ingrade("verify").code == 0
    found = ingrade("verify", "--head", head.hash)
    assert (found.code, "No event has this hash" in found.out) == (1, True)
    assert ingrade("verify", "--head", head.hash[1:]).code == 2


def test_no_other_event_can_vouch_for_a_fact_that_a_kept_head_covers(cast, ingrade):
    sample = Mill(cast).test(shift(0))
    head = ChainHead.objects.get(organisation=cast.company)
    guards.lift(connection)

    Sample.objects.update(note="Rewritten")
    seals.include([sample])
    forged = chain.record(cast.admin, "sample.recorded", sample, cast.host)
    Event.objects.filter(pk=forged.pk).update(id=0)  # no hash covers an event's id

    found = ingrade("verify", "--head", head.hash)
    assert found.code == 1
    assert f"altered since event {head.sequence} of Company" in found.out


def test_what_was_never_stored_is_no_difference(cast, ingrade, monkeypatch):
    mill = Mill(cast)
    with transaction.atomic():
        mill.test(shift(0), check=False)
        transaction.set_rollback(True)
    monkeypatch.setattr(imports, "_publish", lambda *_: None)  # as if it was killed
    load(mill, 1)
    mill.test(shift(2), check=False)

    found = ingrade("verify")

    assert (Sample.objects.count(), found.code) == (2, 0), found.out
    assert "Not recomputed: Line west-1650 is still being checked." in found.out


def test_a_column_that_an_upgrade_adds_breaks_no_seal(cast, ingrade, monkeypatch):
    fields = seals._fields
    with monkeypatch.context() as older:
        older.setattr(seals, "_fields", lambda m: [f for f in fields(m) if f.name != "note"])
        Mill(cast).test(shift(0))

    assert "note" not in Event.objects.latest("pk").seals
    assert ingrade("verify").code == 0
