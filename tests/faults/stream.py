"""Simulated test machines, which send each sample until it is acknowledged."""

import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from http.client import HTTPException
from queue import Empty, SimpleQueue

from tests.service import FAILING

_PATIENCE = 300


def until_answered(send, answers):
    """Give the first answer that isn't the server's own failure, and count all in `answers`."""
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        try:
            answer = send()
        except (OSError, HTTPException):
            answers["no answer"] += 1
        else:
            answers[answer.status] += 1
            if answer.status < 500:
                return answer
        time.sleep(0.2)
    raise TimeoutError(f"The service didn't recover in {_PATIENCE} s.")


class Stream:
    def __init__(self, api, codes, seed, machines=3, pause=0.4):
        self.api, self.codes, self.seed, self.pause = api, codes, seed, pause
        self.acknowledged, self.answers, self.failing = [], Counter(), SimpleQueue()
        self._machines, self._stop = machines, threading.Event()

    def __enter__(self):
        self._pool = ThreadPoolExecutor(self._machines)
        self._running = [self._pool.submit(self._send_all, n) for n in range(self._machines)]
        return self

    def __exit__(self, *error):
        self._stop.set()
        self._pool.shutdown()
        self.raise_any_error()

    def raise_any_error(self):
        for machine in self._running:
            if machine.done():
                machine.result()

    def _send_all(self, machine):
        rng, count = random.Random(f"{self.seed} {machine}"), 0
        while not (self._stop.wait(self.pause) and self.failing.empty()):
            count += 1
            try:
                code, moe = self.failing.get_nowait(), FAILING
            except Empty:
                code = rng.choice(self.codes)
                moe = [rng.randrange(1_600_000, 1_800_000) for _ in range(5)]
            # Some come late, so that checks replay from the middle.
            at = datetime.now(UTC) - timedelta(seconds=rng.choice([0, 0, 0, 600]))
            self._send(code, moe, at, f"M{machine}-{count}")

    def _send(self, code, moe, at, label):
        answer = until_answered(lambda: self.api.post_sample(code, moe, at, label), self.answers)
        assert answer.status == 201, answer.text
        self.acknowledged.append([code, label, moe])
