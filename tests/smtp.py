"""A real SMTP server on loopback. The fixture `smtp` starts one and turns mail on."""

import asyncio
import threading
from email import message_from_bytes, policy

from aiosmtpd.smtp import SMTP


class MailServer:
    """`mails` are those accepted. Set `refusal` to an SMTP reply to refuse what comes, or
    `on_data` to a function that is called while a mail has arrived and is not yet answered."""

    def __init__(self, tls=None, **options):
        self.mails, self.refusal, self.on_data = [], None, None
        self._loop = asyncio.new_event_loop()
        self._server = self._loop.run_until_complete(
            self._loop.create_server(
                lambda: SMTP(self, hostname="localhost", loop=self._loop, **options),
                "127.0.0.1",
                0,
                ssl=tls,
            )
        )
        self.port = self._server.sockets[0].getsockname()[1]
        self.url = f"smtp://127.0.0.1:{self.port}"
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *error):
        asyncio.run_coroutine_threadsafe(self._finish(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    async def _finish(self):
        self._server.close()
        sessions = asyncio.all_tasks() - {asyncio.current_task()}
        for session in sessions:
            session.cancel()
        await asyncio.gather(*sessions, return_exceptions=True)

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if self.on_data:
            await asyncio.to_thread(self.on_data)
        if self.refusal:
            return self.refusal
        mail = message_from_bytes(envelope.content, policy=policy.default)
        mail.recipients = envelope.rcpt_tos
        mail.text = mail.get_body().get_content().replace("\r\n", "\n")
        self.mails.append(mail)
        return "250 OK"

    def to(self, actor):
        return [mail for mail in self.mails if actor.user.email in mail.recipients]
