from ingrade.audit.models import ChainHead
from ingrade.reports.heads import head_of
from tests.qc.mill import TWO_LOW, Mill, shift


def test_an_inspector_traces_a_correction_takes_an_archive_and_checks_a_head(
    cast, visit, expect, ingrade
):
    mill = Mill(cast)
    mill.test(shift(0))
    sample = mill.correct(mill.test(shift(2), TWO_LOW), by=cast.manager)
    printed = head_of(cast.company, ChainHead.objects.get(organisation=cast.company))

    page = visit(cast.inspector, sample.get_absolute_url())
    page.get_by_role("link", name="Audit trail").click()
    expect(page.locator("tbody tr")).to_have_count(2)
    page.get_by_label("Person").select_option("manager")
    page.get_by_role("button", name="Show").click()
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_role("link", name="Sample: corrected").click()
    expect(page.get_by_text("Misread", exact=True)).to_be_visible()

    page.goto(f"{mill.url}history/")
    page.get_by_label("From").fill("2025-01-07")
    with page.expect_download() as download:
        page.get_by_role("button", name="Archive (ZIP)").click()
    assert download.value.suggested_filename == "west-1650, 2025-01-07 to latest.zip"
    assert ingrade("verify", download.value.path()).code == 0

    page.get_by_role("link", name="Audit", exact=True).click()
    page.get_by_role("link", name="Check a report's chain head").click()
    page.get_by_label("Head of the chain").fill(printed)
    page.get_by_role("button", name="Check").click()
    expect(page.get_by_role("heading", name="The head matches")).to_be_visible()
