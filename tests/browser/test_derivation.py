from tests.derivation.studies import as_csv, reviewer_of
from tests.standards.d1990.simulated import matrix


def test_from_an_upload_to_published_values(cast, visit, expect):
    rows = [{**row, "piece": f"P{n}", "thickness": 1.5} for n, row in enumerate(matrix())]
    rows[4]["thickness"] = 1.999
    page = visit(cast.engineer, "/design-values/")
    page.get_by_role("button", name="Upload a data set").click()
    file = {"name": "Spruce tests.csv", "mimeType": "text/csv", "buffer": as_csv(rows)}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_label("Species").fill("Spruce")
    page.get_by_role("button", name="Store").click()

    expect(page.get_by_role("img", name="MOR (psi) against MOE")).to_be_visible()
    page.get_by_role("row", name="1.999 in.").get_by_role("link").click()
    page.get_by_label("Reason").fill("Not a 2x4")
    page.get_by_role("button", name="Exclude the piece").click()
    expect(page.get_by_text("Not a 2x4")).to_be_visible()

    page.get_by_role("button", name="Derive design values").click()
    page.get_by_role("button", name="Derive", exact=True).click()
    fb = page.get_by_role("row", name="No.2 2x12").first.get_by_role("link").first
    value = fb.inner_text()
    fb.click()
    expect(page.get_by_role("heading", name=f"No.2 2x12 Fb: {value} psi")).to_be_visible()
    expect(page.get_by_text("Duration of load and safety")).to_be_visible()

    page.get_by_role("link", name="Checks").click()
    page.get_by_label("Why the values can stand").fill("A simulated study")
    for box in page.get_by_role("checkbox").all():
        box.check()
    page.get_by_role("button", name="Override the chosen checks").click()
    expect(page.get_by_text("Overridden").first).to_be_visible()

    page = visit(reviewer_of(cast), "/", viewport={"width": 800, "height": 1100})
    page.get_by_role("link", name="Review and approve it").click()
    page.get_by_label("The values hold from").fill("2025-01-01")
    page.get_by_role("button", name="Approve and publish").click()
    expect(page.get_by_text("The published values of Spruce, from 2025-01-01.")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 800
    with page.expect_download() as report:
        page.get_by_role("link", name="Report (PDF)").click()
    assert report.value.path().read_bytes().startswith(b"%PDF")
    page.get_by_role("link", name="Design values").click()
    expect(page.get_by_role("row", name="No.2 2x12")).to_contain_text(value)
