from datetime import UTC, datetime, timedelta

import pytest
from django.core.management import call_command
from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from ingrade.backups.models import Backup
from ingrade.backups.reading import opened
from ingrade.jobs.models import Job
from ingrade.jobs.schedules import queue_due_schedules
from tests.cast import run_jobs

EMBEDDED = connection.vendor == "sqlite"
NOON = datetime(2026, 3, 20, 12, tzinfo=UTC)


def tick():
    queue_due_schedules()
    run_jobs()


def test_only_the_embedded_mode_backs_up_daily_and_keeps_fourteen(cast, settings, time_machine):
    folder = settings.BACKUP_FOLDER
    folder.mkdir()
    earlier = [f"daily-202603{day:02}T120000Z.ingrade" for day in range(1, 20)]
    others = ["daily-mine.ingrade", "upgrade-20250101T000000Z.ingrade"]
    for name in earlier + others:
        (folder / name).touch()

    for hours in (-2, 0, 2):
        time_machine.move_to(NOON + timedelta(hours=hours), tick=False)
        tick()

    left = [*earlier[-13:], "daily-20260320T120000Z.ingrade"] if EMBEDDED else earlier
    assert sorted(path.name for path in folder.iterdir()) == left + others
    assert [run.started_at for run in Backup.objects.written()] == [NOON] * EMBEDDED


def test_a_daily_backup_that_fails_shows_and_is_tried_again(cast, settings):
    settings.BACKUP_FOLDER.write_text("in the way")
    tick()

    errors = [job.error for job in Job.objects.waiting().filter(kind="backups.daily")]
    assert errors == [f"BackupFailed: {run.error}" for run in Backup.objects.all()]
    assert len(errors) == EMBEDDED


@pytest.mark.django_db(transaction=True)
def test_the_embedded_mode_upgrades_only_after_a_backup(cast, ingrade, settings):
    call_command(migrate.Command(), "backups", "zero", verbosity=0)
    if EMBEDDED:
        settings.BACKUP_FOLDER.write_text("in the way")
        assert "The database was not upgraded" in ingrade("migrate").err
        settings.BACKUP_FOLDER.unlink()

    assert ingrade("migrate").code == 0

    assert [run.cause for run in Backup.objects.all()] == ["upgrade"] * EMBEDDED
    for run in Backup.objects.all():
        with opened(run.path) as (_, manifest):
            assert ("backups", "0001_initial") not in manifest.migrations
            assert manifest.tables["accounts_user"].rows == 8


def test_a_database_from_a_newer_version_is_refused(cast, ingrade, tmp_path):
    MigrationRecorder(connection).record_applied("qc", "9999_later")

    for command in (["migrate"], ["token", "operator"], ["backup", tmp_path / "b"]):
        refused = ingrade(*command)
        assert (refused.code, "qc.9999_later" in refused.err) == (2, True)
    assert not list(tmp_path.iterdir())


def test_no_migration_is_undone(cast, ingrade):
    refused = ingrade("migrate", "qc", "zero")

    assert (refused.code, "only forward" in refused.err) == (2, True)
    assert "qc_sample" in connection.introspection.table_names()
