"""A quantity's pages, as their users fill them in."""

from uuid import uuid4

from qc.quantities.models import Quantity
from tests.cast import browser_of
from tests.imports.pages import import_by_page

SETTINGS = {"name": "Thickness", "unit": "in", "kind": "mean_range", "size": 2, "seen": 0}
CONSTANTS = {"rules": 15, "sigmas": 3, "weight": 0.2, "k": 0.5, "h": 5, "head_start": 0}


def settings_of(cast, **changes):
    return SETTINGS | CONSTANTS | {"plant": cast.plant.pk} | changes


class Pages:
    def __init__(self, cast, **changes):
        self.cast, self.changes = cast, changes
        self.manager, self.operator = browser_of(cast.manager), browser_of(cast.operator)
        self.url = self.manager.post("/quantities/new/", settings_of(cast, **changes)).url
        self.quantity = Quantity.objects.latest("pk")

    def get(self, **query):
        return self.operator.get(self.url, query)

    def change(self, **changes):
        return self.manager.post(
            f"{self.url}change/", settings_of(self.cast, **self.changes | changes)
        )

    def enter(self, *values, url=None, **more):
        typed = {f"value{n}": value for n, value in enumerate(values, 1)}
        return self.operator.post(url or self.url, {"key": uuid4(), **typed, **more}, follow=True)

    def upload(self, content, **more):
        return import_by_page(self.operator, f"{self.url}import/", content, "log.csv", **more)

    def hourly(self, rows, *, start=0, header=None):
        """A row an hour from 2024-06-01 00:00."""
        header = header or ",".join(f"Pos{n + 1}" for n in range(len(rows[0])))
        lines = [
            f"2024-06-{1 + hour // 24:02} {hour % 24:02}:00," + ",".join(map(str, row))
            for hour, row in enumerate(rows, start)
        ]
        return self.upload("\n".join([f"Date,{header}", *lines]))

    def freeze(self, **fields):
        self.quantity.refresh_from_db()
        fields = {"reason": "Steady", "seen": self.quantity.edition} | fields
        return self.manager.post(f"{self.url}freeze/", fields, follow=True)

    def stored(self):
        return list(self.quantity.measurements.current().values_list("numbers", flat=True))


def drawn(page, label, pane=0):
    return next(s.values for s in page.context["chart"].panes[pane].series if s.label == label)


def crossed(page):
    return [n for n, value in enumerate(drawn(page, "Breaks a rule"), 1) if value is not None]
