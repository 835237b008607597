import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from derivation.models import DataSet, Derivation, Piece
from tests.cast import browser_of, run_jobs
from tests.derivation.studies import as_csv, one_cell, stored
from tests.imports.pages import problems_on

UPLOAD = "/design-values/data-sets/new/"


def upload(client, content, name="tests.csv", url=UPLOAD, **fields):
    given = {"loading": "third-point", **fields}
    if content:
        given["file"] = SimpleUploadedFile(name, content)
    return client.post(url, given, follow=True)


def with_a_slip():
    rows = one_cell(thickness=1.5)
    rows[7] |= {"thickness": 1.999, "piece": "<script>8"}
    return rows


def test_screening_points_to_a_slip_and_only_a_person_drops_it(cast):
    client = browser_of(cast.engineer)
    page = upload(client, as_csv(with_a_slip()))
    data_set = DataSet.objects.get()
    assert (data_set.name, data_set.piece_count, page.context["cell"].n) == ("tests", 60, 60)
    assert "1.999 in." in page.text
    assert "&lt;script&gt;8" in page.text
    piece = f"{data_set.get_absolute_url()}pieces/8/"
    assert piece in page.text
    assert client.post(piece, {"exclude": "", "reason": ""}).context["form"].errors
    page = client.post(piece, {"exclude": "", "reason": "Not a 2x4"}, follow=True)
    assert page.context["cell"].n == 59
    assert "No value is suspect" in page.text
    assert "Not a 2x4" in page.text
    assert "already excluded" in client.post(piece, {"exclude": "", "reason": "Twice"}).text
    page = client.post(piece, {"reinstate": "", "reason": "It is"}, follow=True)
    assert page.context["cell"].n == 60


def test_a_suspect_after_an_excluded_piece_still_links_to_itself(cast):
    client, data_set = browser_of(cast.engineer), stored(cast, with_a_slip())
    page = client.post(f"{data_set.get_absolute_url()}pieces/2/", {"reason": "Split"}, follow=True)
    assert [doubt.number for doubt, _ in page.context["doubts"]] == [8]


def test_the_charts_hold_the_pieces_in_the_readers_units(cast):
    rows = [{"mor": 4000 + 1000 * n, "moe": 1_000_000 + 200_000 * n} for n in (2, 0, 1)]
    cast.engineer.user.units = "si"
    cast.engineer.user.save()
    page = browser_of(cast.engineer).get(stored(cast, rows).get_absolute_url())
    scatter, mor, _ = page.context["charts"]
    assert scatter.x == pytest.approx([6.8948, 8.2737, 9.6527], abs=1e-4)
    for series in scatter.panes[0].series:  # the pieces lie on their line
        assert series.values == pytest.approx([27.579, 34.474, 41.369], abs=1e-3)
    assert (mor.x_label, sum(mor.panes[0].series[0].values)) == ("MOR (MPa)", 3)
    assert "Pieces with no grade: 3" in page.text


@pytest.mark.parametrize(
    ("content", "fields", "message"),
    [
        (b"mor\n5000\nbroke\n6000\n", {}, '<td class="num">3</td><td>mor</td>'),
        (b"width\n3.5\n", {}, "no MOR, UTS, UCS, MOE or load"),
        (b"mor\n5000\n", {"size": "2x7"}, "nominal size"),
        (b"mor\n5000\n", {"span": "-3"}, "above zero"),
        (b"mor\n5000\n", {"tested_from": "2020-02-02", "tested_to": "2020-01-01"}, "before the"),
        (b"mor\n5000\n", {"read-column": "mor"}, "as in mor=MOR:ksi."),
    ],
)
def test_bad_input_is_named_and_what_was_typed_stays(cast, content, fields, message):
    page = upload(browser_of(cast.engineer), content, species="Tamarack", **fields)
    assert message in page.text
    assert 'value="Tamarack"' in page.text
    assert not Piece.objects.exists()


def test_a_declaration_is_corrected_without_the_file_and_keeps_its_exclusions(cast):
    client, old = browser_of(cast.engineer), stored(cast, with_a_slip())
    client.post(f"{old.get_absolute_url()}pieces/8/", {"reason": "Not a 2x4"})
    correct = {"name": "Tests", "species": "Larch", "reason": "Wrong species"}
    upload(client, None, url=f"{old.get_absolute_url()}correct/", **correct)
    new = old.latest()
    assert (new.species, new.exclusions.get().reason) == ("Larch", "Not a 2x4")
    assert "Wrong species" in client.get(old.get_absolute_url()).text
    assert client.get(f"{new.get_absolute_url()}file/").content == as_csv(with_a_slip())
    page = upload(client, as_csv(one_cell()), url=f"{new.get_absolute_url()}correct/", **correct)
    assert "no exclusion was carried over" in page.text
    page = client.post(f"{old.latest().get_absolute_url()}void/", {"reason": "Lost"}, follow=True)
    assert "Voided by engineer" in page.text


def test_the_real_bundles_go_from_the_upload_page_to_design_values(cast, reference):
    client = browser_of(cast.engineer)
    for number in (1, 2, 3):
        content = (reference / "lumber-2x4" / f"bending-bundle-{number}.csv").read_bytes()
        page = upload(client, content, f"{number}.csv", grade="No.2", size="2x4", span="73.5")
        assert page.context["cell"].n == 58
    methods = dict.fromkeys(["gqi_method", "temperature_model", "moisture_model"], "d1990")
    chosen = {"name": "A", "species": "B", "data_sets": [d.pk for d in DataSet.objects.all()]}
    client.post("/design-values/derivations/new/", chosen | methods)
    run_jobs()
    derivation = Derivation.objects.get()
    assert [cell.summary.n for cell in derivation.result.found.cells] == [174, 174]
    page = client.get(derivation.get_absolute_url())
    assert [row[:2] for row in page.context["values"].rows] == [["No.2", "2x4"]]
    assert "GQI check is not run" in page.text


def test_the_real_workbook_needs_its_unselected_groups_and_its_slip_is_found(cast, reference):
    content = (reference / "lumber-2x4" / "summary_all08122013.xlsx").read_bytes()
    client = browser_of(cast.engineer)
    reading = {"read-column": "mor=MOR:ksi\nuts=UTS:ksi\nthickness=Depth\nmoe=evib"}
    page = upload(client, content, "summary.xlsx", size="2x4", **reading)
    assert "row 12, column Broken" in problems_on(page)  # proof-loaded groups are mixed in
    reading["read-where"] = "Group=R100\nGroup=T100"
    page = upload(client, content, "summary.xlsx", size="2x4", **reading)
    data_set = DataSet.objects.get()
    assert (data_set.piece_count, data_set.properties) == (348, ["mor", "uts", "moe"])
    assert "1.999 in." in page.text
