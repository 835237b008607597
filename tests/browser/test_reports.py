from ingrade.issued.jobs import keep_up
from tests.issued.desk import pages_in
from tests.qc.mill import Mill, shift


def test_a_report_is_issued_signed_issued_again_and_scheduled(cast, visit, expect):
    mill = Mill(cast)
    sample = mill.test(shift(0), label="A1")
    page = visit(cast.manager, "/reports/", viewport={"width": 768, "height": 1024})
    page.get_by_role("button", name="Plant QC report").click()
    page.get_by_label("First day").fill("2025-01-01")
    page.get_by_label("Last day").fill("2025-01-31")
    page.get_by_label("inspector").check()
    page.get_by_role("button", name="Issue").click()

    first = page.locator("#issue-1")
    expect(first).to_contain_text("1 sample was tested. None signalled.")
    expect(first).to_contain_text("inspector: Not sent: mail was off")
    page.get_by_label("Note").fill("Sheets agree")
    page.get_by_role("button", name="Sign for the plant").click()
    with page.expect_download() as download:
        first.get_by_role("link", name="Signed PDF").click()
    assert "Sheets agree" in pages_in(download.value.path().read_bytes())[0]

    mill.correct(sample, ["1.70"] * 5, label="A1")
    keep_up()
    agency = visit(cast.inspector, page.url)
    expect(agency.locator("#issue-2")).to_contain_text("sample A1 was corrected by operator")
    expect(agency.locator("#issue-1")).to_contain_text("Replaced by issue 2")
    expect(agency.get_by_role("button", name="Sign for the agency")).to_be_visible()

    page.goto("/reports/schedules/")
    page.get_by_role("button", name="Shift summary").click()
    page.get_by_label("Shift", exact=True).select_option("Night")
    page.get_by_role("button", name="Schedule").click()
    expect(page.get_by_role("row", name="Shift summary, Night")).to_contain_text("07:00")
    for path in ("/reports/schedules/", "/reports/", agency.url):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 768
