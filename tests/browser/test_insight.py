import re

from tests.qc.insight.lines import certified_line, daily


def test_a_manager_follows_a_warning_weighs_a_plan_and_charts_thickness(cast, visit, expect):
    daily(cast, certified_line(cast), [1470] * 8)
    page = visit(cast.manager, "/lines/a/")
    expect(page.get_by_text("A warning holds nothing.")).to_be_visible()
    page.get_by_role("link", name="See the trends").click()
    expect(page.get_by_role("img", name="Smoothed mean E")).to_be_visible()
    expect(page.get_by_text("bending strength meets 2.1 Fb")).to_be_visible()

    figures = page.locator("#performance")
    page.get_by_role("link", name="Plan", exact=True).click()
    expect(figures).to_contain_text("by chance once in 29.")
    page.get_by_label("Pieces that break (%)").fill("5")
    expect(figures).to_contain_text("by chance once in 16.")
    page.get_by_role("button", name="Propose a change").click()
    page.get_by_label("CUSUM limit (psi)").fill("260000")
    expect(figures.locator("del", has_text=re.compile("^151$"))).to_be_visible()
    expect(figures.get_by_role("img", name="Samples to a signal")).to_be_visible()
    page.get_by_label("A piece is low under").fill("1600000")
    expect(figures).to_contain_text("they look reversed")
    expect(figures.locator("canvas")).to_have_count(0)

    page.goto("/grades/")
    page.get_by_role("link", name="Find an E boundary").click()
    pairs = [
        f"{e},{e // 250 + (-1) ** n * 400}" for n, e in enumerate(range(10**6, 2 * 10**6, 5000))
    ]
    file = {
        "name": "e.csv",
        "mimeType": "text/csv",
        "buffer": "\n".join(["E,MOR", *pairs]).encode(),
    }
    page.get_by_label("File", exact=True).set_input_files(file)
    for fb in ("2,000", "2,200"):  # the file stays chosen
        page.get_by_label("Wanted Fb").fill(fb)
        page.get_by_role("button", name="Find the boundary").click()
        expect(page.get_by_role("heading", name=f"For an Fb of {fb}")).to_be_visible()
    page.get_by_text("Add it as a grade").click()
    page.get_by_role("button", name="Add the grade").click()
    expect(page.get_by_role("cell", name="2200f-1.6E")).to_be_visible()

    page.goto("/quantities/new/")
    page.get_by_label("Name").fill("Thickness")
    page.get_by_label("Values in a measurement").fill("2")
    page.get_by_role("button", name="Save").click()

    def measure(*values):
        expect(page.get_by_label("Value 1")).to_be_focused()
        with page.expect_navigation():
            page.keyboard.type("\n".join(values) + "\n\n")

    measure("1.49", "1.50")
    measure("1.50", "1.51")
    page.get_by_role("button", name="Freeze the limits").click()
    page.get_by_label("Why this period").fill("New knives")
    page.get_by_role("button", name="Freeze the limits").click()
    expect(page.get_by_role("heading", name="Breaks no rule")).to_be_visible()
    measure("1.55", "1.56")
    expect(page.locator(".verdict")).to_contain_text("Mean: Beyond a control limit")
    expect(page.get_by_label("Value 1")).to_have_value("")
    expect(page.get_by_role("img", name="Range")).to_be_visible()
