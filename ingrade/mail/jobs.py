from datetime import timedelta

from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler
from ingrade.mail.delivery import deliver

# New mail queues this job at once. The schedule is for second attempts.
handler("mail.deliver", Queue.SLOW, every=timedelta(minutes=1))(deliver)
