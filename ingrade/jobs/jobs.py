from datetime import timedelta

from django.core.management import call_command
from django.utils import timezone

from ingrade.jobs.models import Job
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler


@handler("jobs.tidy", Queue.SLOW, every=timedelta(days=1))
def tidy() -> None:
    Job.objects.filter(done_at__lt=timezone.now() - timedelta(days=30)).delete()
    call_command("clearsessions")
