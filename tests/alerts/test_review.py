import pytest

from tests.cast import browser_of
from tests.qc.mill import TWO_LOW, Mill, shift


@pytest.fixture
def mill(cast):
    mill = Mill(cast)
    mill.test(shift(0), TWO_LOW)
    return mill


def send(mill, who, button, text="Seen", edition=None):
    (alert,) = mill.alerts
    data = {button: "", "text": text, "edition": alert.edition if edition is None else edition}
    return browser_of(who).post(alert.get_absolute_url(), data, follow=True)


def test_the_inspector_sees_the_evidence_comments_and_closes(cast, mill):
    page = send(mill, cast.inspector, "comment", "<script>alert(1)</script>")
    assert page.text.count("Low E") == 2
    assert "&lt;script&gt;alert(1)" in page.text

    send(mill, cast.inspector, "close")

    (alert,) = mill.alerts
    assert [note.kind for note in alert.notes.all()] == ["raised", "comment", "closed"]
    assert (alert.state, mill.line.status) == ("closed", "suspect")
    assert alert.title in browser_of(cast.manager).get("/alerts/?state=closed").text


@pytest.mark.parametrize(
    ("who", "button", "code"),
    [
        ("manager", "close", 403),
        ("reader", "comment", 403),
        ("outsider", "comment", 404),
        ("stranger", "close", 404),
        ("admin", "close", 404),
    ],
)
def test_others_may_not(cast, mill, who, button, code):
    assert send(mill, getattr(cast, who), button).status_code == code
    assert mill.alerts[0].notes.count() == 1


@pytest.mark.parametrize("who", ["outsider", "stranger", "admin"])
def test_nobody_outside_the_company_and_its_agency_sees_it(cast, mill, who):
    client = browser_of(getattr(cast, who))

    assert all("west-1650" not in client.get(url).text for url in ("/", "/alerts/", "/lines/"))


def test_a_close_is_refused_if_evidence_came_meanwhile(cast, mill):
    seen = mill.alerts[0].edition
    mill.test(shift(1), broke=2)

    page = send(mill, cast.inspector, "close", "My long finding", seen)

    assert "New evidence came" in page.text
    assert "My long finding" in page.text
    assert mill.alerts[0].state == "open"


def test_only_new_grounds_reopen_a_closed_alert(cast, mill):
    send(mill, cast.inspector, "close")
    mill.test(shift(1))
    assert mill.alerts[0].state == "closed"

    mill.test(shift(2), TWO_LOW)
    assert [alert.state for alert in mill.alerts] == ["open"]

    send(mill, cast.inspector, "close")
    mill.retest(shift(2, 4))
    assert mill.alerts[0].state == "closed"
