"""The log of each process, while secrets are used and while their requests fail."""

import json
import re
import secrets
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests.processes import Installation, eventually
from tests.production import servers
from tests.service import Api, Visitor
from tests.smtp import MailServer

PASSWORD = "spruce-pine-fir"


def test_every_line_is_json_and_none_holds_a_secret(services, tmp_path):
    if not (servers.find("initdb") and servers.find("redis-server")):
        pytest.skip("initdb or redis-server is not on PATH")
    key, scraper, cache = (secrets.token_urlsafe(50).strip("-") for _ in range(3))
    with ExitStack() as running:
        postgres = running.enter_context(servers.postgres())
        command = ["redis-server", "--save", "", "--requirepass", cache]
        redis = running.enter_context(servers.redis(tmp_path, command))
        smtp = running.enter_context(MailServer())
        settings = services["web"]["environment"] | {
            "SECRET_KEY": key,
            "METRICS_TOKEN": scraper,
            "DATABASE_URL": postgres.url,
            "REDIS_URL": redis.url.replace("//", f"//:{cache}@"),
            "EMAIL_URL": smtp.url,
        }
        site = running.enter_context(Installation(tmp_path, **settings))
        web = site.serve()
        worker, beat = (site.start(n, services[n]["command"], "") for n in ("slow", "beat"))
        other = site.start("verdicts", services["verdicts"]["command"], "")

        [welcome] = re.findall(r"/welcome/\S+", web.output)
        first, email = Visitor(site), "first@example.org"
        first.submit(welcome, username="first", email=email, password=PASSWORD)
        post = {"role": "administrator", "where": "organisation-1"}
        first.submit("/setup/invitations/new/", email="second@example.org", **post)
        Visitor(site).submit("/password/", login="first")
        Visitor(site).submit("/accounts/login/", login=PASSWORD, password=PASSWORD)
        eventually(lambda: len(smtp.mails) == 2)
        texts = " ".join(mail.get_body(("plain",)).get_content() for mail in smtp.mails)
        links = [welcome, *re.findall(r"/(?:join|password)/\S+", texts)]
        api = Api(site, "first")

        def use_every_secret():
            with ThreadPoolExecutor(5) as pool:  # as each waits for a stopped database
                asked = [pool.submit(Visitor(site).get, link) for link in links]
                asked.append(pool.submit(api.get, "lines"))
                bearer = f"Bearer {scraper}"
                asked.append(pool.submit(site.request, "GET", "/metrics", Authorization=bearer))
            return [answer.result().status for answer in asked]

        assert use_every_secret() == [404, 200, 200, 200, 200]
        eventually(lambda: "is done" in worker.output + other.output)
        postgres.stop()
        assert min(use_every_secret()) >= 500
        eventually(lambda: "Traceback" in worker.output)
        redis.stop()
        eventually(lambda: "Cannot connect" in worker.output and "rror" in beat.output)

    announced = ("InGrade is at", "Create the first administrator at")
    lines = [line for line in web.output.splitlines() if not line.startswith(announced)]
    # What a worker prints as it is stopped, from its signal handler, is Celery's own.
    for process in (worker, other, beat):
        lines += [line for line in process.output.splitlines() if line and "shutdown" not in line]
    records = [json.loads(line) for line in lines]
    hidden = [key, scraper, cache, postgres.password, PASSWORD, first.cookies["sessionid"].value]
    hidden += [link.split("/")[-2] for link in links] + [api.headers["Authorization"][-40:]]
    assert [line for line in lines if any(secret in line for secret in hidden)] == []
    requests = {(record.get("path"), record.get("status")) for record in records}
    assert {("/join/[hidden]/", 200), ("/join/[hidden]/", 500)} <= requests
    assert any(record.get("actor") == "user:first" for record in records)
    assert any(record.get("kind", "").startswith("mail") for record in records)
