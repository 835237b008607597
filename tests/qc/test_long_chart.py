"""Field fault 5: a chart of ten years."""

import random
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from qc.thinning import thinned
from tests.cast import browser_of
from tests.qc.mill import shift


def test_thinning_keeps_every_mark_both_ends_and_the_extremes():
    rng = random.Random(5)
    values = [(rng.gauss(0, 1), None if rng.random() < 0.5 else rng.random()) for _ in range(9000)]
    marked = set(rng.sample(range(9000), 700))
    kept = thinned([(n, n in marked, values[n]) for n in range(9000)], most=100)

    extremes = {
        pick((n for n in range(9000) if values[n][k] is not None), key=lambda n: values[n][k])
        for pick in (min, max)
        for k in (0, 1)
    }
    assert set(kept) >= marked | extremes | {0, 8999}
    assert kept == sorted(set(kept))
    assert len(kept) <= 700 + 100 + 2


@pytest.mark.slow
def test_ten_years_take_as_many_queries_as_a_month_and_show_every_signal(mill, ingrade, tmp_path):
    rng, last, weak = random.Random(1), shift(0), {200, 1201, 1750}
    rows = ["sample,tested_at,moe,broke"]
    for n in range(1826):
        at = last - timedelta(days=2 * (1825 - n))
        for piece in range(5):
            moe = 1_200_000 if n in weak and piece < 2 else rng.randrange(1_600_000, 1_800_000)
            rows.append(f"S{n},{at.isoformat()},{moe},no")
    (file := tmp_path / "history.csv").write_text("\n".join(rows))
    assert ingrade("import", file, "--line", mill.line.code).code == 0
    client = browser_of(mill.cast.inspector)

    with CaptureQueriesContext(connection) as month:
        client.get(f"{mill.url}history/?first={last.date() - timedelta(days=30)}")
    with CaptureQueriesContext(connection) as decade:
        page = client.get(f"{mill.url}history/")

    assert len(decade) == len(month)
    captions = page.context["chart"].captions
    assert (captions[0].split()[0], captions[-1].split()[0]) == ("S0", "S1825")
    assert len(captions) < 610
    signals = {caption.split()[0] for caption in captions if "Signal" in caption}
    assert signals == {f"S{n}" for n in weak}
