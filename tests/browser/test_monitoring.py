from ingrade.alerts.models import Alert
from monitoring.history import today
from tests.monitoring.agency import Agency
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
    page = visit(cast.engineer, "/monitoring/")
    press(page, "New program")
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


def decide(page, name, **typed):
    press(page, name)
    for label, text in typed.items():
        page.get_by_label(label.replace("_", " ")).first.fill(text)
    press(page, name)


def test_the_whole_lifecycle(cast, visit, expect):
    def stands_at(state):
        expect(page.locator(".verdict h2")).to_have_text(state)

    agency, day = Agency(cast).open(), str(today())
    page = visit(cast.engineer, agency.url)
    decide(page, "Plan a round")
    press(page, "Add test data")
    choose_file(page, "File of test results", lumber_csv(0.8))
    press(page, "Store and check")
    stands_at("Provisional: action level reached")
    decide(page, "Close the round")
    stands_at("Action level reached")
    add_and_close(page, lumber_csv(0.8))
    stands_at("Shift confirmed")
    decide(page, "Start an evaluation")
    stands_at("Evaluation")

    press(page, "Record cause and response")
    page.get_by_label("Restrict the resource").check()
    for label in ("Likely cause", "The response", "Implications"):
        page.get_by_label(label).fill("Young logs")
    page.get_by_label("Acceptable range").fill("5")
    press(page, "Record cause and response")
    add_and_close(page, lumber_csv(0.85))
    stands_at("Outside the acceptable range")

    decide(page, "Start a reassessment", Objectives="New values", Sampling_plan="As before")
    add_and_close(page, lumber_csv(0.8))
    stands_at("Differs from the original")
    decide(page, "Derive new values")
    expect(page.get_by_text("1,700 → 1,350")).to_be_visible()
    agency.second_engineer_approves()
    decide(page, "Submit the new values")
    decide(page, "Record the values' return", asks_for="The sampling plan", Date_of=day)
    stands_at("New values were returned")
    decide(page, "Submit the new values")
    approval = {"its_reference": "Board, minute 7", "hold_from": day, "Date_of": day}
    decide(page, "Record the values' approval", **approval)
    stands_at("Periodic testing")
    expect(page.get_by_role("cell", name="1,350", exact=True)).to_be_visible()

    page.get_by_role("link", name="Timeline").click()
    expect(page.locator(".timeline > li").first).to_contain_text("New values approved")
    with page.expect_download() as download:
        page.get_by_role("link", name=f"corroboration-{day}.pdf").first.click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
