import pytest

from ingrade.accounts.models import Organisation
from tests.cast import PASSWORD
from tests.security.logins import code_for, provider, use_provider


@pytest.fixture
def issuer(settings):
    with provider() as address:
        use_provider(settings, address)
        yield address


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign_on(page, issuer, button):
    # The provider's page would fetch a style sheet from the internet.
    page.route("https://**/*", lambda route: route.fulfill(content_type="text/css", body=""))
    page.route(f"{issuer}/**", lambda route: route.continue_())
    press(page, button)
    page.get_by_placeholder("sub").fill("pat@example.org")
    press(page, "Authorize")


def test_a_required_second_step_and_single_sign_on(cast, issuer, visit, expect):
    Organisation.objects.update(requires_second_step=True)
    page = visit(cast.operator)
    expect(page.get_by_text("Your organisation requires two-step login")).to_be_visible()
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Confirm")
    key = page.locator("#key").inner_text()
    page.wait_for_function("() => document.querySelector('.qr').naturalWidth > 0")
    page.get_by_label("Authenticator code").fill(code_for(key))
    press(page, "Turn it on")
    expect(page.locator(".codes li")).to_have_count(10)

    page.goto("/profile/")
    page.get_by_role("link", name="Single sign-on").click()
    sign_on(page, issuer, "Connect")
    expect(page.get_by_text("Single sign-on is connected")).to_be_visible()

    page = visit(None, "/lines/")
    sign_on(page, issuer, "Log in with single sign-on")
    page.get_by_label("Code").fill(code_for(key))
    press(page, "Log in")
    expect(page.get_by_role("heading", name="Lines")).to_be_visible()


def test_the_admin_and_the_apis_reference_work_under_the_policy(cast, visit, expect):
    page = visit(cast.admin, "/admin/")
    for path in ("user/", f"plant/{cast.plant.pk}/change/", "membership/?role__exact=inspector"):
        assert page.goto(f"/admin/accounts/{path}").ok
    page.goto("/api/v1/docs")
    page.locator(".opblock-tag").first.click()
    page.locator(".opblock-summary").first.click()
    press(page, "Try it out")
    page.get_by_role("button", name="Authorize").first.click()
    expect(page.get_by_text("Available authorizations")).to_be_visible()


def test_a_script_that_got_into_a_page_does_not_run(cast, visit, page_faults):
    page = visit(cast.operator)

    page.evaluate("""() => {
      const script = document.createElement("script");
      script.textContent = "document.title = 'ran'";
      document.body.append(script);
    }""")

    assert page.title() != "ran"
    [fault] = page_faults
    assert "Content Security Policy" in fault
    page_faults.clear()
