"""Faults under a steady stream of samples, and what must be true afterwards."""

import random
import re
import time
from collections import Counter
from datetime import UTC, datetime, timedelta

from tests.faults.faults import FAULTS
from tests.faults.stream import Stream, until_answered
from tests.processes import eventually
from tests.production.stack import MODES
from tests.service import Api
from tests.smtp import MailServer

_IMPORTED = 5000  # samples in a file
_SETTLING = 400  # seconds, which cover the lease of a mail cut off in mid-send


def run_trial(mode, count, seed, folder):
    with MailServer() as mail, MODES[mode](folder, EMAIL_URL=mail.url) as site:
        trial = Trial(site, seed)
        trial.suffer(FAULTS[mode], count)
        return trial.checked(mail)


class Trial:
    def __init__(self, site, seed):
        self.site, self.seed, self.rng = site, seed, random.Random(seed)
        self.struck, self.imports, self.imported, self.cut_imports = Counter(), [], [], 0
        self.exits = Counter()

    def suffer(self, faults, count):
        """Before each fault one more line gets a failing sample, so an alert is under way."""
        self.weak = [f"line-{number}" for number in range(count)]
        self.site.prepare()
        token = self.site.call("tests.faults.inside.open_lines", [*self.weak, "sound", "imported"])
        self.api = Api(self.site, token=token)
        self.site.up()
        rounds = (self.rng.sample(faults, len(faults)) for _ in self.weak)
        order = [fault for each in rounds for fault in each]
        with Stream(self.api, [*self.weak, "sound"], self.seed) as self.stream:
            for code, fault in zip(self.weak, order, strict=False):
                self._wait_for_an_acknowledgement()
                self.stream.failing.put(code)
                time.sleep(self.rng.uniform(0, 0.8))
                fault(self)
                self.struck[fault.__name__.replace("_", " ")] += 1

    def _wait_for_an_acknowledgement(self):
        before = len(self.stream.acknowledged)
        self.wait_for(lambda: len(self.stream.acknowledged) > before)

    def wait_for(self, check):
        return eventually(lambda: self._look_after() or check(), _SETTLING)

    def _look_after(self):
        """As Compose would. Celery exits if a process of its pool is killed while it starts."""
        self.stream.raise_any_error()
        for name, process in self.site.running.items():
            if process.child.poll() is not None:
                cause = re.search(r"Unrecoverable error: [^)]*\)", process.output)
                self.exits[f"{name}: {cause[0] if cause else 'no cause logged'}"] += 1
                process.restart()

    def linger(self):
        time.sleep(self.rng.uniform(0, 1))

    def refusals(self):
        return self.stream.answers.total() - self.stream.answers[201]

    def begin_import(self):
        first = len(self.imported)
        rows = ["sample,tested_at,moe,broke"]
        for number in range(first, first + _IMPORTED):
            at = datetime(2021, 1, 1, tzinfo=UTC) + timedelta(minutes=10 * number)
            moe = [self.rng.randrange(1600, 1800) * 1000 for _ in range(5)]
            self.imported.append(["imported", f"F{number}", moe])
            rows += [f"F{number},{at.isoformat()},{value},no" for value in moe]
        content = "\n".join(rows).encode()
        answer = self._answer(lambda: self.api.post_file("lines/imported/imports", content))
        self.imports.append(answer["id"])
        return answer["id"]

    def import_of(self, number):
        return self._answer(lambda: self.api.get(f"imports/{number}"))

    def is_imported(self, number):
        return self.import_of(number)["state"] == "stored"

    def _answer(self, send):
        answer = until_answered(send, Counter())
        assert answer.status < 300, answer.text
        return answer.json

    def _is_checked(self):
        lines = self._answer(lambda: self.api.get("lines?limit=500"))["items"]
        return not any(line["pending"] for line in lines)

    def checked(self, mail):
        """Gives the trial's figures."""
        self.wait_for(lambda: all(map(self.is_imported, self.imports)))
        self.wait_for(self._is_checked)
        self.wait_for(lambda: self.site.request("GET", "/healthz").status == 200)
        stored = self.site.call("tests.faults.inside.stored")

        assert sorted(stored["samples"]) == sorted(self.stream.acknowledged + self.imported)
        statuses = dict.fromkeys(["sound", "imported"], "in_control")
        assert stored["statuses"] == statuses | dict.fromkeys(self.weak, "suspect")
        assert sorted(topic for topic, _ in stored["alerts"]) == sorted(
            f"line:{code}" for code in self.weak
        )
        assert self.site.ingrade("verify", seconds=1800).endswith("No difference.")
        links = {link for _, link in stored["alerts"]}
        for reader in ("inspector", "operator"):
            self.wait_for(lambda reader=reader: links <= _links_mailed(mail, reader))
        return {
            "faults": dict(self.struck),
            "services that exited by themselves": dict(self.exits),
            "samples acknowledged, each stored once": len(self.stream.acknowledged),
            "answers to the stream": dict(self.stream.answers),
            "imports stored whole": len(self.imports),
            "of which cut off": self.cut_imports,
            "alerts, each mailed to plant and agency": len(links),
        }


def _links_mailed(mail, reader):
    texts = [each.text for each in mail.mails if f"{reader}@example.org" in each.recipients]
    return set(re.findall(r"/alerts/\d+/", "\n".join(texts)))
