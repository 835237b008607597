from tests.qc.mill import Mill, shift


def key_in(page, values):
    """By keypad alone: each value and Enter, then one more Enter to store."""
    page.locator("table.pieces input:focus").wait_for()
    for value in values:
        page.keyboard.type(value)
        page.keyboard.press("Enter")
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_from_a_signal_through_a_failed_retest_and_regrade_to_requalification(cast, visit, expect):
    mill = Mill(cast)
    mill.test(shift(0))
    mill.lot("4410", shift(0, 0), shift(0))
    page = visit(cast.operator, f"{mill.url}lots/")
    page.get_by_label("Lot number").fill("4411")
    page.get_by_label("Production ended").fill("2025-01-06 18:00")
    page.get_by_role("button", name="Add the lot").click()
    verdict = page.locator(".verdict")

    page.get_by_role("link", name="Today").click()
    key_in(page, ["0.70", "1.20", "1.55", "1.60", "1.50"])
    expect(page.get_by_label("That is right")).to_be_focused()
    page.keyboard.press("*")
    page.keyboard.press("Enter")
    expect(verdict).to_contain_text("(lot 4411) and test 30 more pieces")

    page.get_by_role("button", name="Enter the bending retest").click()
    key_in(page, ["1.38", "1.42", "1.47"] * 10)
    expect(verdict).to_contain_text("The retest failed. Stop grading")

    page.get_by_role("link", name="1 held lot must be regraded or rejected.").click()
    page.get_by_label("Note").fill("To visual No. 2")
    page.get_by_role("button", name="Record as regraded").click()
    expect(page.get_by_role("row", name="4411")).to_contain_text("Regraded by operator")

    page.get_by_role("link", name="Today").click()
    page.get_by_role("button", name="Record the corrective action").click()
    page.get_by_label("The cause").fill("A worn roller")
    page.get_by_label("What was done about it").fill("Replaced it")
    page.get_by_role("button", name="Record", exact=True).click()
    page.get_by_role("button", name="Enter the bending qualification").click()
    key_in(page, ["1.58"] * 53)
    expect(verdict).to_contain_text("the agency records its witness")

    agency = visit(cast.inspector, "/")
    agency.get_by_role("link", name="too many pieces are under the minimum E").click()
    expect(agency.locator("main")).to_contain_text("A worn roller")
    agency.get_by_role("button", name="Record the witness").click()
    agency.get_by_role("button", name="Record", exact=True).click()
    expect(verdict.get_by_role("heading")).to_have_text("In control")

    for number, answer in [("4410", "May ship"), ("4411", "Regraded"), ("4412", "Hold")]:
        page.goto(f"/lots/?number={number}")
        expect(verdict.get_by_role("heading")).to_have_text(f"Lot {number}: {answer}")
