from datetime import timedelta

from ingrade.backups import automatic
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler


@handler("backups.daily", Queue.SLOW, every=timedelta(hours=1) if automatic.is_embedded() else None)
def back_up_daily() -> None:
    if automatic.is_embedded():  # the job may have come to PostgreSQL in a backup
        automatic.take_daily_if_due()
