"""Real 2x4s through the pages. The p-values as tested are R's `wilcox.test`."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ingrade.alerts.models import Alert
from monitoring.models import Program
from tests.cast import browser_of, run_jobs


@pytest.fixture
def bundles(reference):
    return {n: reference / "lumber-2x4" / f"bending-bundle-{n}.csv" for n in (1, 2, 3)}


@pytest.fixture
def upload(cast, bundles):
    """Opens a program on bundle 1. Then each call uploads a file, and gives its round's page."""
    browser = browser_of(cast.engineer)
    cell = {"species": "Unnamed", "grade": "No.2", "size": "2x4", "properties": "mor"}
    with bundles[1].open("rb") as file:
        home = browser.post("/monitoring/new/", cell | {"file": file}).url

    def send(content, **fields):
        file = SimpleUploadedFile("tests.csv", content)
        page = browser.post(f"{home}data/", {"file": file, "close": "on", **fields}).url
        run_jobs()
        return browser.get(page)

    return send


def test_bundle_3_reaches_the_action_level(cast, bundles, upload, ingrade):
    page = upload(bundles[3].read_bytes())

    assert "The action level is reached" in page.text
    assert "3.72e-05 one-sided" in page.text
    assert "the GQI check is not run" in page.text
    (cell,) = page.context["cells"]
    assert cell["as_tested"]["p_lower"] == pytest.approx(3.71948e-5, rel=1e-5)
    adjusted = ingrade("compare", bundles[1], bundles[3], "--property", "mor", "--adjust", "--json")
    assert cell["p_value"] == pytest.approx(adjusted.json["p_value"])

    alert = Alert.objects.get()
    evidence = browser_of(cast.inspector).get(alert.get_absolute_url()).text
    assert "3.72e-05 one-sided" in evidence
    assert "Close alert" in evidence
    for other in (cast.operator, cast.stranger):
        assert browser_of(other).get(alert.get_absolute_url()).status_code == 404


def test_bundle_2_does_not(bundles, upload):
    page = upload(bundles[2].read_bytes())

    assert "The action level is not reached" in page.text
    assert page.context["cells"][0]["as_tested"]["p_lower"] == pytest.approx(0.170425, rel=1e-5)
    assert Program.objects.get().state == "routine"
    assert not Alert.objects.exists()


def test_the_halves_of_bundle_3_go_through_both_steps_into_evaluation(cast, bundles, upload):
    header, *rows = bundles[3].read_bytes().splitlines(keepends=True)
    halves = [(rows[:29], 1.975e-5, "action_level"), (rows[29:], 0.00950, "confirmed")]
    for half, p, state in halves:
        page = upload(b"".join([header, *half]), reason="Half a bundle")
        assert page.context["cells"][0]["as_tested"]["p_lower"] == pytest.approx(p, rel=1e-3)
        assert Program.objects.get().state == state

    browser_of(cast.engineer).post(f"{Program.objects.get().get_absolute_url()}start-evaluation/")
    run_jobs()

    assert Program.objects.get().state == "evaluation"
    assert "a downward shift is confirmed" in Alert.objects.get().title
