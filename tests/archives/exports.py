"""Downloaded archives, read and altered with nothing of InGrade's."""

import csv
import hashlib
import io
import json
from dataclasses import dataclass
from zipfile import ZipFile

from tests.cast import api_of, browser_of


@dataclass
class Export:
    members: dict

    @classmethod
    def of(cls, response):
        assert (response.status_code, response["Content-Type"]) == (200, "application/zip")
        with ZipFile(io.BytesIO(response.content)) as file:
            return cls({name: file.read(name) for name in file.namelist()})

    def json(self, name):
        return json.loads(self.members[name])

    def rows(self, name):
        text = io.StringIO(self.members[name].decode("utf-8-sig"), newline="")
        return list(csv.DictReader(text))

    def replaced(self, name, old, new):
        assert old.encode() in self.members[name]
        content = self.members[name].replace(old.encode(), new.encode(), 1)
        return Export(self.members | {name: content})

    def with_checksums_redone(self):
        manifest = self.json("manifest.json")
        for name in manifest["sha256"]:
            manifest["sha256"][name] = hashlib.sha256(self.members[name]).hexdigest()
        return Export(self.members | {"manifest.json": json.dumps(manifest).encode()})

    def forged(self, name, place, **cells):
        """With one row changed, and its own check redone as well as the checksums."""
        rows, text = self.rows(name), io.StringIO()
        rows[place] |= cells
        checked = json.dumps(list(rows[place].values())[:-1]).encode()
        rows[place]["row_check"] = "c" + hashlib.sha256(checked).hexdigest()[:8]
        csv.writer(text).writerows([rows[0], *(row.values() for row in rows)])
        return Export(self.members | {name: text.getvalue().encode()}).with_checksums_redone()

    def saved(self, path):
        with ZipFile(path, "w") as file:
            for name, content in self.members.items():
                file.writestr(name, content)
        return path


def exported(cast, page, route, linked_from):
    """The page and the API give the same, and only to those who may see the record."""
    browser, route = browser_of(cast.inspector), f"/api/v1/{route}"
    assert page.partition("?")[0] in browser.get(linked_from).text
    export, same = Export.of(browser.get(page)), Export.of(api_of(cast.inspector).get(route))
    assert export.json("manifest.json")["sha256"] == same.json("manifest.json")["sha256"]
    for other in (cast.stranger, cast.outsider):
        assert browser_of(other).get(page).status_code == 404
        assert api_of(other).get(route).status_code == 404
    return export
