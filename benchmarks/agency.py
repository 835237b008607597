"""A simulated agency's running installation, as its users reach it."""

import time
from datetime import UTC, datetime
from typing import Any

from tests.processes import Installation
from tests.service import GOOD, Api

CLIENTS = 50


class Agency:
    def __init__(self, site: Installation, plants: int, sizes: list[int]) -> None:
        self.site, self.plants, self.sizes = site, plants, sizes
        self.logins = self.inside("fill", plants, sizes, CLIENTS)

    def inside(self, name: str, *args: object) -> Any:
        return self.site.call(f"benchmarks.inside.{name}", *args)

    def api(self, user: str = "operator") -> Api:
        return Api(self.site, token=self.logins[user]["token"])

    def page(self, path: str, user: str = "inspector") -> str:
        answer = self.site.request("GET", path, Cookie=self.logins[user]["cookie"])
        assert answer.status == 200, (path, answer.status)
        return str(answer.text)

    def enter(self, code: str) -> tuple[float, float]:
        """Seconds until a sample is acknowledged, and until its line's verdict can be read."""
        api, start = self.api(), time.perf_counter()
        assert api.post_sample(code, GOOD, datetime.now(UTC)).status == 201
        stored = time.perf_counter() - start
        time.sleep(0.02)
        while api.get(f"lines/{code}").json["pending"]:
            time.sleep(0.02)
        return stored, time.perf_counter() - start
