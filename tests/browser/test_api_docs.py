from ingrade.accounts.actors import Actor
from ingrade.setup.actions.tokens import issue_token


def test_the_reference_needs_nothing_from_outside_and_sends_a_request(cast, visit, expect):
    page = visit(None, "/api/v1/docs")
    assert page.locator("script:not([src]):not([type='application/json'])").count() == 0
    page.get_by_role("button", name="Authorize").click()
    page.get_by_label("auth-bearer-value").fill(
        issue_token(Actor.system(), cast.reader.user, "Docs")
    )
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close", exact=True).last.click()
    page.get_by_role("link", name="users", exact=True).click()
    page.get_by_text("Get Me").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"username": "reader"')
