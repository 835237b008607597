"""A real server process is killed while the mail server has yet to answer it."""

import sqlite3
import threading
from contextlib import closing

import pytest

from tests.processes import Installation, eventually
from tests.smtp import MailServer

QUEUE = """
from ingrade.accounts.models import User
from ingrade.mail.outbox import queue
queue(User.objects.create_user("inspector", "inspector@example.org"), "alert:1", "Held", "")
"""


@pytest.mark.production
def test_fault_15_mail_goes_after_a_kill_in_mid_send_and_never_shows_as_sent_before(tmp_path):
    def sql(statement):
        with closing(sqlite3.connect(tmp_path / "data/ingrade.sqlite3")) as database, database:
            return database.execute(statement).fetchall()

    with MailServer() as smtp, Installation(tmp_path, EMAIL_URL=smtp.url) as ingrade:
        killed, web = threading.Event(), ingrade.serve()
        smtp.refusal, smtp.on_data = "451 Lost", lambda: (web.kill(), killed.set())
        ingrade.ingrade("shell", "-c", QUEUE)
        eventually(killed.is_set)
        assert sql("SELECT state, attempts, sent_at FROM mail_message") == [("waiting", 1, None)]

        # As if the leases had run out.
        sql("UPDATE mail_message SET due_at = created_at")
        sql("UPDATE jobs_job SET lease_until = created_at WHERE done_at IS NULL")
        smtp.on_data = None
        smtp.refusal = None
        web.restart()

        eventually(lambda: sql("SELECT state FROM mail_message") == [("sent",)])
        assert smtp.mails[-1]["Subject"] == "Held"
        assert len({mail["Message-ID"] for mail in smtp.mails}) == 1
