"""Using a running installation over HTTP, the same in both modes."""

import json
import re
from http.cookies import SimpleCookie
from urllib.parse import urlencode

from tests.processes import eventually

GOOD = [1_650_000, 1_700_000, 1_600_000, 1_750_000, 1_550_000]
FAILING = [1_100_000, 1_150_000, 1_200_000, 1_180_000, 1_120_000]


def passwords_in(output):
    return dict(re.findall(r"^(\w+) +([a-z2-9]{14}) ", output, re.MULTILINE))


class Api:
    def __init__(self, site, username=None, token=None):
        self.site = site
        token = token or site.ingrade("token", username)
        self.headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def get(self, path):
        return self.site.request("GET", f"/api/v1/{path}", **self.headers)

    def post_sample(self, code, moe, tested_at, label=""):
        """A label is also the key that makes it safe to send again."""
        pieces = [{"moe": value, "broke": False} for value in moe]
        body = json.dumps({"tested_at": tested_at.isoformat(), "pieces": pieces, "label": label})
        headers = self.headers | ({"Idempotency-Key": label} if label else {})
        return self.site.request("POST", f"/api/v1/lines/{code}/samples", body, **headers)

    def post_file(self, path, content):
        edge = "between-the-parts"
        part = 'Content-Disposition: form-data; name="file"; filename="simulated.csv"'
        body = f"--{edge}\r\n{part}\r\n\r\n".encode() + content + f"\r\n--{edge}--\r\n".encode()
        headers = self.headers | {"Content-Type": f"multipart/form-data; boundary={edge}"}
        return self.site.request("POST", f"/api/v1/{path}", body, **headers)

    def checked(self, code):
        """The line, once its checks have caught up."""
        eventually(lambda: not self.get(f"lines/{code}").json["pending"])
        return self.get(f"lines/{code}").json


class Visitor:
    """Keeps cookies and sends forms, as a browser without scripts does."""

    def __init__(self, site):
        self.site, self.cookies = site, SimpleCookie()

    def get(self, path):
        return self._request("GET", path)

    def submit(self, path, **fields):
        self.get(path)
        body = urlencode({"csrfmiddlewaretoken": self.cookies["csrftoken"].value, **fields})
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        return self._request("POST", path, body, **kind)

    def log_in(self, username, password):
        assert self.submit("/accounts/login/", login=username, password=password).status == 302
        return self

    def _request(self, method, path, body=None, **headers):
        cookies = "; ".join(f"{name}={item.coded_value}" for name, item in self.cookies.items())
        answer = self.site.request(method, path, body, Cookie=cookies, **headers)
        for cookie in answer.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return answer


def check_the_real_shifts(site, reference):
    """870 real pieces as 174 samples. The lumber gets weaker from sample 117 on."""
    site.ingrade("import", reference / "lumber-2x4/as-shift-samples.csv", "--line", "demo-new")
    inspector, outsider = Api(site, "inspector"), Api(site, "outsider")

    line = inspector.checked("demo-new")
    assert (line["status"], line["sample_count"]) == ("suspect", 174)
    *quiet, signal = inspector.get("lines/demo-new/results?offset=19&limit=100").json["items"]
    quiet += inspector.get("lines/demo-new/results?limit=19").json["items"]
    assert [result["signals"] for result in quiet] == [[]] * 118
    assert (signal["cusum"], signal["signals"]) == (264_000, ["mean_e", "min_e"])

    [alert] = inspector.get("alerts?line=demo-new").json["items"]
    assert outsider.get("alerts?line=demo-new").status == 404
    assert alert["id"] not in [item["id"] for item in outsider.get("alerts").json["items"]]
