"""Every page of a line with a history, as each kind of user."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, reverse

from qc import urls
from tests.cast import browser_of
from tests.qc.mill import TWO_LOW, Mill, shift
from tests.qc.test_machines import bar_check

_MARKUP = "<script>x</script>"


def routes(patterns, arguments=()):
    for pattern in patterns:
        names = (*arguments, *pattern.pattern.converters)
        if not isinstance(pattern, URLResolver):
            yield pattern.name, names
        elif not pattern.namespace:
            yield from routes(pattern.url_patterns, names)


@pytest.fixture
def pages(mill):
    sample = mill.correct(mill.test(shift(0), TWO_LOW, label=_MARKUP), note=_MARKUP, label=_MARKUP)
    lot = mill.lot(_MARKUP, shift(0, 0), shift(0, 12))
    keys = {
        "lift_hold": mill.line.episodes.get().pk,
        "void_calibration": bar_check(mill, shift(0), "2.05").pk,
        "lot": lot.pk,
        "correct_lot": lot.pk,
    }
    found = {}
    for name, arguments in routes(urls.urlpatterns):
        values = {"code": "west-1650", "uuid": sample.uuid, "number": 1}
        values["pk"] = keys.get(name, mill.line.machine_id)
        url = reverse(f"qc:{name}", kwargs={argument: values[argument] for argument in arguments})
        found[url] = bool(arguments)
    return found


@pytest.mark.parametrize("who", ["operator", "manager", "reader", "inspector"])
def test_no_page_fails_or_runs_a_users_text(mill, pages, who):
    client = browser_of(getattr(mill.cast, who))
    answers = [client.get(url) for url in pages]

    assert sum(answer.status_code == 200 for answer in answers) > 12
    assert not any(_MARKUP.encode() in answer.content for answer in answers)


@pytest.mark.parametrize("who", ["outsider", "stranger"])
def test_outsiders_find_none_of_its_pages(mill, pages, who):
    client = browser_of(getattr(mill.cast, who))

    for url, is_of_the_plant in pages.items():
        for answer in (client.get(url), client.post(url)):
            assert "West mill" not in answer.text, url
            assert not is_of_the_plant or answer.status_code in (403, 404, 405), url


def test_every_page_needs_a_login(client, pages):
    assert {client.get(url).url.split("?")[0] for url in pages} == {"/accounts/login/"}


def test_the_blank_sheet_has_the_plans_constants(mill):
    text = browser_of(mill.cast.operator).get(f"{mill.url}sheet/").text

    assert all(part in text for part in ("867\xa0lb", "+ 1.45 −", "Signals at 0.186", "under 1.23"))


def test_more_lines_and_samples_take_no_more_queries(cast, mill):
    client = browser_of(cast.inspector)

    def counts():
        for url in ("/", "/lines/", mill.url, f"{mill.url}history/", f"{mill.url}lots/"):
            with CaptureQueriesContext(connection) as queries:
                client.get(url)
            yield len(queries)

    mill.test(shift(0), TWO_LOW), mill.lot(0)
    before = list(counts())
    for number in range(1, 4):
        mill.test(shift(number)), mill.lot(number)
        Mill(cast, f"line-{number}").test(shift(0), TWO_LOW)

    assert list(counts()) == before
