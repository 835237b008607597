from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from tests.cast import browser_of

MILLS = b"Mill,Region,Production (MMbf)\nBig,North,1250000\n=SUM(A1),North,10\nOnly,South,900000\n"


def test_the_command_gives_both_tests_rates(ingrade):
    design = ["--mills", 36, "--pieces", 10, "--icc", 0.1, "--cov", 0.3, "--drop", 0.05]
    found = ingrade("plan", *design, "--runs", 10_000, "--json").json

    rates = [
        found[test][key] for key in ("false_alarm", "power") for test in ("wilcoxon", "clustered")
    ]
    assert rates == pytest.approx([0.113, 0.05, 0.68, 0.51], abs=0.015)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--mills=0", "mills must be from 1 to 20,000"),
        ("--cov=30", "such as 0.3 for 30 %"),
        ("--icc=1", "icc must be a fraction"),
        ("--drop=nan", "isn't a number"),
        ("--power=80", "power must be a fraction"),
        ("--pieces=9999", "at most 20,000 pieces"),
        ("--mills=" + "9" * 400, "mills must be from 1"),
        ("--seed=-1", "negative"),
        ("--output=sheet.pdf", "needs --production"),
    ],
)
def test_bad_options_are_named(ingrade, option, message):
    ran = ingrade("plan", option)
    assert (ran.code, message in ran.err) == (2, True)


def test_the_command_draws_mills_and_writes_the_field_sheet(ingrade, tmp_path):
    (mills := tmp_path / "mills.csv").write_bytes(MILLS)
    sheet = tmp_path / "sheet.pdf"
    ran = ingrade("plan", "--mills=2", "--runs=100", "--production", mills, "--output", sheet)

    assert "reserve 1" in ran.out
    assert "1,250,000" in ran.out
    assert "Drawn with seed 1990" in PdfReader(sheet).pages[0].extract_text()
    mills.write_bytes(MILLS + b"Unknown,South,\n")
    assert "row 5" in ingrade("plan", "--production", mills).err.lower()


def test_the_page_simulates_and_makes_the_field_sheet(cast):
    browser = browser_of(cast.inspector)
    page = browser.get("/monitoring/planner/", {"mills": 12, "pieces": 2, "icc": 0, "drop": 0})
    assert page.context["plan"].simulation.wilcoxon.power == pytest.approx(0.05, abs=0.01)
    assert "Out of reach" in page.text
    assert "up to 2,000 pieces" in browser.get("/monitoring/planner/", {"mills": 900}).text

    fields = {"mills": 2, "pieces": 10, "seed": 1, "kind": "xlsx"}
    file = SimpleUploadedFile("mills.csv", MILLS)
    content = browser.post("/monitoring/planner/mills/", fields | {"file": file}).content
    rows = CalamineWorkbook.from_filelike(BytesIO(content)).get_sheet_by_index(0).to_python()
    assert [(row[1], row[3]) for row in rows[1:]] == [
        ("Big", 10),
        ("=SUM(A1)", "reserve 1"),
        ("Only", 10),
    ]
