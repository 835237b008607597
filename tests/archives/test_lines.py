from zipfile import ZipFile

import pytest

from ingrade.archives import packing
from qc.actions.samples import record_sample
from tests.archives.exports import Export, exported
from tests.cast import api_of, browser_of
from tests.processes import Installation
from tests.qc.mill import TWO_LOW, Mill, entry, shift

NOTE = '=SUM(A1), "<script>"\r\nsecond line'
LOW = ["1.40"] * 5


@pytest.fixture
def mill(cast):
    """A low sample on January 6; then, from the 7th, more of them, a hold, and its retest."""
    mill = Mill(cast)
    mill.test(shift(0), LOW)
    mill.correct(mill.test(shift(2), ["1.410"] * 5), ["1.420"] * 5, note=NOTE, lots=["-7", "8"])
    mill.void(mill.test(shift(3)))
    mill.test(shift(4), TWO_LOW)
    mill.retest(shift(5))
    mill.test(shift(8))
    return mill


@pytest.fixture
def export(cast, mill):
    days, history = "first=2025-01-07&last=2025-01-08", f"{mill.url}history/"
    return exported(
        cast, f"{mill.url}archive.zip?{days}", f"lines/west-1650/archive?{days}", history
    )


def test_a_period_has_the_values_as_entered_and_recomputes_with_no_storage(mill, export, tmp_path):
    samples, results = export.rows("samples.csv"), export.rows("results.csv")
    assert [row["standing"] for row in samples] == [
        "corrected",
        "current",
        "void",
        *["current"] * 2,
    ]
    assert (samples[1]["note"], samples[1]["lots"]) == (f"'{NOTE}", "'-7\n8")
    assert [row["moe"] for row in export.rows("pieces.csv")[4:6]] == ["1.410", "1.420"]
    assert [float(row["cusum"]) for row in results] == mill.sums[1:4]
    assert [row["status"] for row in results] == ["in_control", "suspect", "in_control"]

    site = Installation(tmp_path / "elsewhere", DATABASE_URL="not even an address")
    site.folder.mkdir()
    assert site.ingrade("verify", export.saved(tmp_path / "a.zip")).endswith("No difference.")
    assert not list(site.folder.iterdir())


def test_an_altered_archive_is_found_and_named(export, verify, ingrade, tmp_path):
    key = export.rows("samples.csv")[1]["sample"]
    edited = export.replaced("pieces.csv", "1.420", "1.520")
    without = Export({name: export.members[name] for name in export.members.keys() - {"lots.csv"}})
    for altered, named in [
        (edited, "pieces.csv: doesn't match its checksum."),
        (edited.with_checksums_redone(), f"pieces.csv: row 7 (sample {key}) was altered"),
        (
            export.forged("pieces.csv", 5, moe="1.520"),
            f"results.csv: sample {key}: moe_sum is 7100000, but recomputes as 7200000.",
        ),
        (export.forged("results.csv", 1, signals=""), 'signals is "", but recomputes as "min_e'),
        (export.forged("samples.csv", 2, standing="current"), "has no result."),
        (export.forged("pieces.csv", 5, moe="1e999999999"), "is not a plain number"),
        (export.replaced("manifest.json", "west-1650", "west-2100"), "manifest.json: its title"),
        (without, "lots.csv: missing."),
        (Export(export.members | {"more.csv": b""}), "more.csv: added."),
    ]:
        found = verify(altered)
        assert (found.code, named in found.out) == (1, True), found.out

    ZipFile(export.saved(tmp_path / "a.zip")).extractall(tmp_path / "unpacked")
    assert ingrade("verify", tmp_path / "unpacked").out == verify(export).out


def test_what_is_no_archive_is_bad_input(export, verify, ingrade, tmp_path, monkeypatch):
    (tmp_path / "text").write_text("moe\n1.6")
    refusals = [
        (ingrade("verify", tmp_path / "absent"), "No such file"),
        (ingrade("verify", tmp_path / "text"), "not an archive that can be read"),
        (verify(Export({"a.csv": b""})), "not an InGrade archive"),
        (verify(export.replaced("manifest.json", "-archive", "-backup")), "To check a backup"),
        (verify(export.replaced("manifest.json", '"format": 1', '"format": 2')), "newer InGrade"),
        (verify(export.replaced("manifest.json", "machine-graded", "later")), "knows no archive"),
    ]
    monkeypatch.setattr(packing, "MOST_BYTES", 1000)
    for refused, cause in [*refusals, (verify(export), "unpacks to over")]:
        assert (refused.code, refused.out, cause in refused.err) == (2, "", True), refused.err


def test_a_line_is_exported_only_once_it_is_checked(cast, verify):
    mill, api = Mill(cast), api_of(cast.operator)
    assert verify(Export.of(api.get("/api/v1/lines/west-1650/archive"))).code == 0
    assert api.get("/api/v1/lines/west-1650/archive?first=0001-01-01").status_code == 422

    record_sample(cast.operator, mill.line, entry(shift(0)))

    assert api.get("/api/v1/lines/west-1650/archive").status_code == 409
    page = browser_of(cast.operator).get(f"{mill.url}archive.zip", follow=True)
    assert "checks are not up to date" in page.text
