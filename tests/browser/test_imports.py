import csv

import pytest

from derivation.models import DataSet
from ingrade.imports import actions
from tests.imports.files import labels
from tests.qc.mill import Mill


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_mills_file_is_mapped_stored_by_a_job_and_voided(cast, visit, expect, monkeypatch):
    monkeypatch.setattr(actions, "SMALL", 0)
    mill = Mill(cast)
    rows = (
        f"{day};0{day}/02/2025 08:00;{11 + (day * 3 + n * 7) % 10 / 5:.1f};OK\r\n".replace(".", ",")
        for day in range(1, 9)
        for n in range(5)
    )
    text = "Contrôle, ligne 2\r\nSample;Date;Rigidité;Result\r\n" + "".join(rows)
    file = {"name": "février.csv", "mimeType": "text/csv", "buffer": text.encode("cp1252")}
    page = visit(cast.operator, f"{mill.url}import/")
    page.get_by_label("File", exact=True).set_input_files(file)
    press(page, "Preview")

    page.get_by_label("Day first: 1 February 2025").check()
    page.get_by_text("Other columns that can be read").click()
    page.get_by_label("The column for moe").select_option("Rigidité")
    press(page, "Answer")
    page.get_by_role("radio", name="GPa").check()
    press(page, "Answer")

    expect(page.get_by_role("heading", name="New samples: 8 (pieces: 40)")).to_be_visible()
    expect(page.get_by_text("1 Feb 2025 to 8 Feb 2025")).to_be_visible()
    expect(page.get_by_role("img", name="Rigidité, in GPa")).to_be_visible()
    press(page, "Import")
    expect(page.get_by_role("heading", name="Stored samples: 8")).to_be_visible()
    assert labels(mill) == list("12345678")
    with page.expect_download() as original:
        page.get_by_role("link", name="The original file").click()
    assert original.value.path().read_bytes() == file["buffer"]

    page.get_by_role("link", name="Void this import").click()
    page.get_by_label("Why it is void").fill("Line 2's file")
    press(page, "Void the import")
    expect(page.get_by_role("heading", name="This import is void")).to_be_visible()
    assert labels(mill) == []


def test_the_original_workbook(cast, visit, expect, reference):
    folder = reference / "lumber-2x4"
    page = visit(cast.engineer, "/design-values/data-sets/new/")
    page.get_by_label("File", exact=True).set_input_files(folder / "summary_all08122013.xlsx")
    page.get_by_label("Size").fill("2x4")
    press(page, "Preview the file")
    expect(page.get_by_role("heading", name="Questions about the file")).to_be_in_viewport()

    for name in ("mor", "uts"):
        page.locator(f"[name=answer-unit-{name}][value=ksi]").check()
    page.get_by_text("Other columns that can be read").click()
    page.get_by_label("The column for moe").select_option("evib")
    page.get_by_label("The column for thickness").select_option("Depth")
    press(page, "Answer")
    expect(page.get_by_role("cell", name="Broken").first).to_be_visible()  # proof-loaded groups
    page.get_by_text("Options for reading the file").click()
    page.get_by_label("Where").fill("Group=R100")
    press(page, "Read it again")
    expect(page.get_by_role("heading", name="174 rows of values")).to_be_visible()
    press(page, "Store")

    expect(page.get_by_text("Pieces stored: 174.")).to_be_visible()
    expected = [
        row
        for bundle in "123"
        for row in csv.DictReader(
            (folder / f"bending-bundle-{bundle}.csv").read_text().splitlines()
        )
    ]
    stored = [piece.entered for piece in DataSet.objects.get().batch.pieces.all()]
    for name, unit, psi in (("mor", "ksi", 1000), ("moe", "Mpsi", 10**6)):
        assert {entered[name][1] for entered in stored} == {unit}
        assert [float(entered[name][0]) * psi for entered in stored] == pytest.approx(
            [float(row[name]) for row in expected], abs=0.005
        )
