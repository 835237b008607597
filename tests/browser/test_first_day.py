"""A new installation's first day, through the pages alone."""

import re

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from ingrade.setup.first_run import welcome_path

PASSWORD = "spruce-pine-fir"
LINE = "/lines/msr-1/"
FIVE = ["1.65", "1.70", "1.60", "1.75", "1.55"]
SAMPLES = "#results tbody tr:has(a)"


def send(page, button, fields):
    """Fill in a form by its labels, and send it."""
    for label, value in fields.items():
        field = page.get_by_label(re.compile(rf"^\s*{label}:?\s*$"))
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(
                field.locator("option", has_text=value).first.get_attribute("value")
            )
        elif value is True:
            field.check()
        else:
            field.fill(value)
    with page.expect_navigation():
        page.get_by_role("button", name=button, exact=True).click()
    assert not page.locator(".errorlist").all_inner_texts()


def add(page, thing, fields):
    page.get_by_role("button", name=f"Add {thing}").click()
    send(page, "Save", fields)


def log_in(page, username):
    send(page, "Log in", {"Username": username, "Password": PASSWORD})
    return page


def type_values(page, values):
    """From wherever the page put the cursor, with no mouse."""
    page.wait_for_load_state()
    for value in values:
        page.keyboard.type(value)
        page.keyboard.press("Enter")


def confirm(page):
    with page.expect_navigation():
        page.keyboard.press("Enter")


def drawn(page):
    """The numbers in the chart: for each pane, its series by label."""
    page.wait_for_function("() => document.querySelector('.chart')?.plots")
    return page.evaluate(
        """() => document.querySelector(".chart").plots.map((plot) =>
            Object.fromEntries(plot.series.map(({label}, place) => [label, plot.data[place]])))"""
    )


def set_up(page):
    send(page, "Create", {"Username": "admin", "Password": PASSWORD})
    add(page, "an agency", {"Name": "Agency"})
    for company, plant in [("Company", "West mill"), ("Rival", "East mill")]:
        add(page, "a company", {"Name": company})
        place = {"Company": company, "Name": plant, "Agency": "Agency"}
        clock = {"Time zone": "America/Vancouver", "Shifts": "Early 04:00-16:00\nLate 16:00-04:00"}
        add(page, "a plant", place | clock)
    for name, role, where in [
        ("operator", "Plant QC", "West mill"),
        ("outsider", "Plant QC", "East mill"),
        ("inspector", "Agency inspector", "Agency"),
    ]:
        add(page, "a user", {"Username": name, "Password": PASSWORD, "Role": role, "Where": where})
    product = {"Grade": "1650f-1.5E", "Size": "2x4", "Species": "Spruce-Pine-Fir"}
    line = {"Plant": "West mill", "Code": "msr-1", "Certificate number": "C-1"}
    add(page, "a line", line | product | {"The agency has approved .*": True})


@pytest.fixture
def operator(visit):
    """The operator's page of a line that the administrator has just set up."""
    set_up(visit(path=welcome_path()))
    page = log_in(visit(), "operator")
    page.locator(f"a[href='{LINE}']").first.click()
    page.wait_for_url(f"**{LINE}")
    return page


def test_from_set_up_to_a_closed_alert(operator, visit, expect):
    page = operator
    verdict, rows = page.locator("#verdict h2"), page.locator(SAMPLES)

    def checked(title, samples):
        expect(verdict).to_have_text(title)
        expect(rows).to_have_count(samples)
        return drawn(page)

    def enter(values):
        type_values(page, values)
        confirm(page)

    def open_second_sample(action):
        rows.nth(1).get_by_role("link").click()
        page.get_by_role("button", name=action, exact=True).click()
        page.wait_for_url(f"**/{action.lower()}/")

    enter(FIVE)
    means, sums, low, broken = checked("In control", 1)
    assert (means["Sample mean"], means["Grade E"]) == ([1.65], [1.5])
    assert (sums["Sum"], low["Low pieces"], broken["Breaks"]) == ([0], [0], [0])
    assert (means["Reference"], sums["Limit"]) == ([1.45], [186_000])

    # The sum grows by what each mean lacks of 1,450,000 psi.
    enter(["1.35", "1.40", "1.30", "1.45", "1.25"])
    checked("In control", 2)
    enter(["1.40", "1.45", "1.35", "1.50", "1.30"])
    means, sums, *_ = checked("In control", 3)
    assert (means["Sample mean"], sums["Sum"]) == ([1.65, 1.35, 1.4], [0, 100_000, 150_000])

    open_second_sample("Correct")
    page.locator("[name=moe_1]").fill("1.55")
    send(page, "Store the correction", {"Reason for the correction": "Misread the gauge"})
    page.goto(LINE)
    means, sums, *_ = checked("In control", 3)
    assert (means["Sample mean"], sums["Sum"]) == ([1.65, 1.39, 1.4], [0, 60_000, 110_000])

    open_second_sample("Void")
    send(page, "Void the sample", {"Reason": "The pieces were another grade"})
    page.goto(LINE)
    means, sums, *_ = checked("In control", 2)
    assert (means["Sample mean"], sums["Sum"]) == ([1.65, 1.4], [0, 50_000])

    # One piece is under 0.82 E. The last breaks, and its load is left empty.
    enter(["1.30", "1.20", "1.30", "1.35", "1.25*", ""])
    means, sums, low, broken = checked("Suspect", 3)
    assert (sums["Sum"], sums["Signal"]) == ([0, 50_000, 220_000], [None, None, 220_000])
    assert (low["Low pieces"], broken["Breaks"]) == ([0, 0, 1], [0, 0, 1])
    expect(page.locator("#verdict")).to_contain_text("test 30 more pieces")

    inspector = log_in(visit(path="/alerts/"), "inspector")
    alerts = inspector.locator("tbody a[href^='/alerts/']")
    expect(alerts).to_have_count(1)
    address = alerts.get_attribute("href")
    alerts.click()
    assert drawn(inspector)[1]["Sum"][-1] == 220_000
    for button, text in [("Add comment", "Check <b>the</b> roller"), ("Close alert", "Seen")]:
        inspector.locator("textarea").fill(text)
        send(inspector, button, {})
        inspector.goto(address)
        expect(inspector.locator(".thread").last).to_contain_text(text)
    expect(inspector.locator(".heading .badge").first).to_have_text("Closed")
    page.reload()
    expect(verdict).to_have_text("Suspect")  # closing an alert lifts no hold

    outsider = log_in(visit(path="/alerts/"), "outsider")
    expect(outsider.locator("main")).not_to_contain_text("msr-1")
    assert [outsider.goto(path).status for path in (address, LINE)] == [404, 404]


def test_typed_values_outlive_a_closed_tab_and_an_expired_login(operator, expect):
    def typed(page):
        page.wait_for_load_state()
        return [page.locator(f"[name=moe_{piece}]").input_value() for piece in range(1, 6)]

    type_values(operator, FIVE)
    page = operator.context.new_page()
    operator.close()
    page.goto(LINE)
    assert typed(page) == FIVE
    expect(page.locator("[data-restored]")).to_be_visible()

    # The page polls, and would leave for the login by itself before the values are sent.
    page.route("**/live/**", lambda route: route.fulfill(status=204))
    Session.objects.update(expire_date=timezone.now())
    send(page, "Store the sample", {})
    page.unroute("**/live/**")
    assert typed(log_in(page, "operator")) == FIVE

    # This time the poll finds that the login has expired.
    Session.objects.update(expire_date=timezone.now())
    page.wait_for_url("**/accounts/login/**")
    assert typed(log_in(page, "operator")) == FIVE

    send(page, "Store the sample", {})
    expect(page.locator(SAMPLES)).to_have_count(1)
    assert drawn(page)[0]["Sample mean"] == [1.65]
    page.goto(LINE)
    assert typed(page) == [""] * 5
