from ingrade.alerts.models import Alert
from tests.monitoring.lumber import lumber_csv


def choose_file(page, label, content):
    file = {"name": "simulated.csv", "mimeType": "text/csv", "buffer": content}
    page.get_by_label(label).set_input_files(file)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def add_and_close(page, content):
    press(page, "Add test data")
    choose_file(page, "File of test results", content)
    page.get_by_label("This completes the round").check()
    press(page, "Store and check")


def test_two_uploads_raise_an_alert_that_the_inspector_reviews(cast, visit, expect):
    page = visit(cast.engineer)
    page.get_by_role("link", name="New program").click()
    page.get_by_label("Species or group").fill("Simulated pine")
    choose_file(page, "Baseline file", lumber_csv(without=("grade", "size")))
    press(page, "Open the program")
    expect(page.get_by_text("Still missing: annual production, objectives")).to_be_visible()

    add_and_close(page, lumber_csv(0.8, without=("grade", "size")))
    expect(page.get_by_role("heading", name="Action level reached")).to_be_visible()
    expect(page.locator(".chart canvas")).to_have_count(2)

    page = visit(cast.inspector)
    page.get_by_role("link", name="Simulated pine: the action level is reached").click()
    expect(page.get_by_text("Wilcoxon p as tested")).to_be_visible()
    expect(page.locator(".chart canvas")).to_have_count(2)
    page.get_by_label("Comment").fill("Step 2 is arranged.")
    press(page, "Close alert")
    expect(page.get_by_role("button", name="Close alert")).to_have_count(0)
    assert Alert.objects.get().closed_at
