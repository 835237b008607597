from datetime import timedelta

from ingrade.alerts.mailing import mail_daily, mail_news
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler

# News queues this job at once. The schedule is for those who have just given up the digest.
handler("alerts.mail_news", Queue.SLOW, every=timedelta(minutes=10))(mail_news)
handler("alerts.mail_daily", Queue.SLOW, every=timedelta(minutes=5))(mail_daily)
