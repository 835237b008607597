"""The backups that the embedded mode takes of itself: daily, and before an upgrade."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone

from ingrade.accounts.models import Organisation
from ingrade.backups.models import Backup
from ingrade.backups.writing import back_up

KEPT = {Backup.Cause.DAILY: 14, Backup.Cause.UPGRADE: 3}
_STAMP = "%Y%m%dT%H%M%SZ"
# Short of a day by half the schedule's step, or each backup would come an hour after the last.
_DUE_AFTER = timedelta(hours=23, minutes=30)


class BackupFailed(Exception):
    pass


def is_embedded() -> bool:
    return connection.vendor == "sqlite"


def take(cause: Backup.Cause) -> Backup:
    """Old backups go only once a new one is written."""
    path = Path(settings.BACKUP_FOLDER) / f"{cause}-{timezone.now():{_STAMP}}.ingrade"
    for draft in path.parent.glob(f".{cause}-*.part"):  # of a run that was killed
        draft.unlink(missing_ok=True)
    run = back_up(path, cause)
    if not run.error:
        others = [other for other in _taken(cause) if other != path]
        for old in others[: 1 - KEPT[cause]]:
            old.unlink(missing_ok=True)
    return run


def take_daily_if_due() -> None:
    """The folder says when the last was taken: a restored database remembers another PC's."""
    now = timezone.now()
    stamps = [path.stem.partition("-")[2] for path in _taken(Backup.Cause.DAILY)]
    times = [datetime.strptime(stamp, _STAMP).replace(tzinfo=UTC) for stamp in stamps]
    if any(now - _DUE_AFTER < at <= now for at in times) or not Organisation.objects.exists():
        return
    run = take(Backup.Cause.DAILY)
    # A folder that stays out of reach is tried every few minutes. Its last failure is enough.
    Backup.objects.filter(cause=run.cause).exclude(error="").delete()
    run.save()
    if run.error:
        raise BackupFailed(run.error)


def _taken(cause: Backup.Cause) -> list[Path]:
    """Oldest first."""
    digit = "[0-9]"
    return sorted(Path(settings.BACKUP_FOLDER).glob(f"{cause}-{digit * 8}T{digit * 6}Z.ingrade"))
