from datetime import timedelta

from ingrade.imports import uploads, work
from ingrade.imports.actions import JOB
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler

handler(JOB, Queue.SLOW)(work.run)
handler("imports.forget_old_uploads", Queue.SLOW, every=timedelta(days=1))(uploads.forget_old)
