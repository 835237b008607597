import re

from tests.processes import eventually
from tests.qc.mill import TWO_LOW, Mill, shift


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def link_mailed(smtp, address, words):
    def mails():
        return [m for m in smtp.mails if address in m.recipients and words in m["Subject"]]

    return re.search(r"http://\S+", eventually(mails)[-1].text)[0]


def test_an_invited_grader_answers_a_mailed_alert_and_the_agency_accepts(
    smtp, cast, site, visit, expect, settings
):
    settings.PUBLIC_URL = site
    admin = visit(cast.admin, "/setup/")
    admin.get_by_role("button", name="Invite a user").click()
    admin.get_by_label("Email").fill("grader@example.org")
    admin.get_by_label("Where").select_option(label="Company: West mill")
    press(admin, "Invite")

    tablet = {"viewport": {"width": 768, "height": 1024}}
    page = visit(path=link_mailed(smtp, "grader@example.org", "invitation"), **tablet)
    for button in ("Create", "Log in"):
        page.get_by_label("Username").fill("grader")
        page.get_by_label("Password").fill("larch-and-fir")
        press(page, button)

    Mill(cast).test(shift(0), TWO_LOW)
    page.goto(link_mailed(smtp, "grader@example.org", "Warning"))
    page.get_by_label("Cause").fill("A worn <b>roller</b>")
    page.get_by_label("Action").fill("Replaced it")
    picture = {"name": "roller.png", "mimeType": "image/png", "buffer": b"picture"}
    page.get_by_label("Files").first.set_input_files(picture)
    press(page, "Send the answer")
    expect(page.get_by_role("button", name=re.compile("close", re.I))).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 768

    inspector = visit(cast.inspector, link_mailed(smtp, "inspector@example.org", "Answered"))
    expect(inspector.locator(".thread")).to_contain_text("Cause: A worn <b>roller</b>")
    expect(inspector.locator("#mail")).to_contain_text("Accepted by the mail server")
    with inspector.expect_download() as download:
        inspector.get_by_role("link", name="roller.png").click()
    assert download.value.path().read_bytes() == b"picture"
    press(inspector, "Accept and close")
    expect(inspector.locator(".heading").first).to_contain_text("Answer accepted")

    admin.get_by_role("link", name="The service").click()
    expect(admin.get_by_text("Mail is on, with no failures.")).to_be_visible()
    admin.get_by_role("link", name="Browse the tables").click()
    admin.get_by_role("link", name="Plants").click()
    admin.get_by_role("link", name="West mill").click()
    admin.get_by_label("Name").fill("Coast mill")
    press(admin, "Save")
    expect(admin.locator("#result_list")).to_contain_text("Coast mill")
