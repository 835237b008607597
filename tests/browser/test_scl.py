from datetime import timedelta

from django.utils import timezone

from tests.scl.products import prepared
from tests.standards.d5456.samples import normal


def upload(page, text):
    file = {"name": "tests.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("input[type=file]").set_input_files(file)


def test_from_a_qualification_to_a_reduced_value(cast, visit, expect):
    qualification, today = prepared(cast), cast.plant.day_of(timezone.now())
    product, began = qualification.product.get_absolute_url(), str(today - timedelta(days=30))
    made = str(today - timedelta(days=2))

    agency = visit(cast.inspector, qualification.get_absolute_url())
    agency.get_by_role("button", name="Certify").click()
    agency.get_by_label("Certificate or report number").fill("Certificate 7")
    agency.get_by_label("In force from").fill(began)
    agency.get_by_label("I have inspected the plots").check()
    for name, psi in {
        "Bending, edgewise": 2600,
        "E, edgewise": 2e6,
        "Tension parallel": 1800,
    }.items():
        agency.get_by_label(name).fill(f"{psi:.0f}")
    agency.get_by_role("button", name="Certify").click()

    plant = visit(cast.manager, product)
    plant.get_by_role("button", name="Start its line").click()
    plant.get_by_label("Code").fill("lvl")
    plant.get_by_label("Start here on").fill(began)
    plant.get_by_role("button", name="Start", exact=True).click()
    expect(plant.get_by_text("Awaits approval")).to_be_visible()
    agency.goto("/lines/lvl/plan/")
    agency.get_by_role("button", name="Approve this version").click()

    plant.goto("/lines/lvl/lots/")
    plant.get_by_label("Lot number").fill("A")
    plant.get_by_label("Production started").fill(f"{made} 06:00")
    plant.get_by_label("Production ended").fill(f"{made} 14:00")
    plant.get_by_label("Production ended").press("Enter")
    plant.get_by_role("link", name="Today").click()
    expect(plant.get_by_label("Cut from lot")).to_be_focused()
    plant.keyboard.type(
        "A\n" + "".join(f"{mor}\n2.14\n" for mor in (6900, 8200, 8400, 8600, 9000)) + "\n"
    )
    expect(plant.get_by_role("heading", name="Lots on hold")).to_be_visible()
    expect(plant.get_by_role("button", name="Re-examine lot A in bending")).to_be_visible()

    rows = ["lot,tested_at,mor,moe,uts"]
    for n, (mor, uts) in enumerate(zip(normal(60, 8400), normal(60, 6000), strict=True)):
        rows.append(f"H{n % 12},{made} 05:{n % 12:02},{mor:.0f},{2_100_000 + 1000 * n},{uts:.0f}")
    plant.get_by_role("link", name="Import a file").click()
    upload(plant, "\n".join(rows))
    plant.get_by_role("button", name="Preview").click()
    plant.get_by_role("button", name="Import").click()
    expect(plant.get_by_role("heading", name="Stored samples")).to_be_visible()
    plant.goto("/lines/lvl/evaluations/")
    expect(plant.get_by_role("heading", name="On the data so far: must be reduced")).to_be_visible()
    plant.get_by_role("button", name="Draft an evaluation now").click()
    expect(plant.get_by_role("button", name="Sign")).to_have_count(0)
    new = (
        plant.get_by_text("Must be reduced to")
        .first.inner_text()
        .removeprefix("Must be reduced to ")
    )

    agency.goto(plant.url)
    agency.get_by_role("button", name="Sign", exact=True).click()
    with agency.expect_download() as report:
        agency.get_by_role("button", name="PDF").click()
    assert report.value.path().read_bytes().startswith(b"%PDF")
    plant.goto(product)
    expect(plant.get_by_role("row", name="Bending, edgewise")).to_contain_text(new)
    expect(plant.get_by_text(f"Fb goes from 2,600 psi to {new}.")).to_be_visible()
