"""Small files of shift samples."""

from ingrade.tables import ReadOptions
from qc.actions.imports import import_samples
from tests.qc.mill import GOOD, shift

HEADER = "sample,tested_at,moe,broke\n"


def rows(*numbers, values=GOOD):
    return "".join(f"s{n},{shift(n):%Y-%m-%d %H:%M},{e},no\n" for n in numbers for e in values)


def load(plant, text, **more):
    content = text.encode() if isinstance(text, str) else text
    return import_samples(plant.cast.operator, plant.line, content, "a.csv", ReadOptions(), **more)


def labels(plant):
    return [sample.label for sample in plant.line.samples.current().in_order()]
