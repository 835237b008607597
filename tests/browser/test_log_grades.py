from tests.derivation.logs.grades import LOGS, pine
from tests.derivation.studies import reviewer_of


def test_a_grade_is_drawn_as_it_is_typed_then_approved_and_used(cast, visit, expect):
    pine(cast)
    page = visit(cast.engineer, f"{LOGS}wall/")
    outcome, corners = page.locator("#outcome"), page.get_by_label("Corners")
    expect(corners).to_be_hidden()
    page.get_by_label("Profile").select_option("polygon")
    corners.fill("0,0 5,6 5,0 0,6")
    expect(outcome).to_contain_text("crosses itself")
    expect(corners).to_have_attribute("aria-invalid", "true")
    corners.fill("0,0 5,0 5,6 0,6")
    expect(outcome.get_by_role("img")).to_contain_text("Knot 2 1/8 in.")
    expect(corners).to_be_focused()
    page.get_by_label("Name of the grade").fill("Cabin")
    page.get_by_role("button", name="Save for approval").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Awaits approval")

    second = visit(reviewer_of(cast), page.url)
    second.get_by_role("button", name="Approve").click()
    second.get_by_role("link", name="Values in service").click()
    second.get_by_label("Duration").select_option("two months")
    expect(second.get_by_role("row", name="Fb, vertical load")).to_contain_text("1,064 psi")
