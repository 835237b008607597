import pytest

from derivation.actions.exclusions import exclude_piece
from derivation.scl.models import Qualification
from tests.archives.exports import Export, exported
from tests.cast import api_of, browser_of, run_jobs
from tests.derivation.logs.grades import pine, saved
from tests.derivation.studies import derived, one_cell, stored
from tests.monitoring.agency import Agency
from tests.scl.products import qualified


def test_a_derivation_keeps_the_exclusions_that_it_was_run_with(cast, verify):
    data_set = stored(cast, one_cell(mill="=A1"), name="@Tests")
    exclude_piece(cast.engineer, data_set, 60, "Dropped")
    derivation = derived(cast, data_set)
    exclude_piece(cast.engineer, data_set, 1, "Later")
    url, table = derivation.get_absolute_url(), f"data-set-{data_set.pk}.csv"

    export = exported(cast, f"{url}archive.zip", f"derivations/{derivation.pk}/archive", url)

    [described] = export.json("options.json")["data_sets"]
    assert [(each["number"], each["reason"]) for each in described["excluded"]] == [(60, "Dropped")]
    assert [row["mill"] for row in export.rows(table)] == ["'=A1"] * 60
    assert len(export.rows("results-by-piece.csv")) == 59
    assert verify(export).code == 0
    for altered, named in [
        (export.forged(table, 1, mor="4400"), "piece 1:2: mor_tested is 4000.0, but recomputes"),
        (export.forged(table, 59, mor="4400"), "data set '@Tests' don't match its rows_digest"),
        (
            export.replaced("results.json", '"n": 59', '"n": 95').with_checksums_redone(),
            "n is 95, but recomputes as 59.",
        ),
    ]:
        found = verify(altered)
        assert (found.code, named in found.out) == (1, True), found.out


@pytest.mark.parametrize("derives", [False, True])
def test_a_round_holds_its_baseline(cast, verify, ingrade, derives):
    agency = Agency(cast)
    if derives:
        baseline = derived(cast, stored(cast, one_cell(5000)), species="Simulated pine")
        agency.second_engineer_approves(baseline, baseline.created_at.date())
        baseline.refresh_from_db()
        agency.open(baseline, cells=["No.2 2x4 MOR"], published={})
    else:
        agency.open()
    url, route = agency.test(0.6, check=False).get_absolute_url(), f"programs/{agency.pk}/rounds/1"
    assert api_of(cast.engineer).get(f"/api/v1/{route}/archive").status_code == 409
    assert "Not recomputed: Round 1" in ingrade("verify").out
    run_jobs()

    export = exported(cast, f"{url}archive.zip", f"{route}/archive", url)

    assert export.json("results.json")["summary"][0]["shifted"]
    assert [each["kind"] for each in export.json("decisions.json")] == ["find_shift"]
    assert (verify(export).code, ingrade("verify").code) == (0, 0)
    passed = export.replaced("results.json", '"shifted": true', '"shifted": false')
    found = verify(passed.with_checksums_redone())
    assert "results.json: summary[0] / shifted is false, but recomputes as true." in found.out


def test_a_log_grade(cast, verify):
    grade = saved(cast, pine(cast))
    url = grade.get_absolute_url()

    export = exported(cast, f"{url}archive.zip", f"log-grades/{grade.pk}/archive", url)

    assert verify(export).code == 0
    stronger = export.replaced("options.json", '"bending": ', '"bending": 1')
    assert verify(stronger.with_checksums_redone()).code == 1


def test_an_scl_qualification(cast, verify):
    qualified(cast)
    qualification = Qualification.objects.get()
    route = f"scl/qualifications/{qualification.pk}/archive"

    export = Export.of(api_of(cast.reader).get(f"/api/v1/{route}"))

    assert api_of(cast.outsider).get(f"/api/v1/{route}").status_code == 404
    page = browser_of(cast.reader).get(f"{qualification.get_absolute_url()}archive.zip")
    assert verify(Export.of(page)).code == 0
    table = next(name for name in export.members if ",mor," in export.members[name][:99].decode())
    found = verify(export.forged(table, 0, mor="5000"))
    assert (found.code, "results.json: [0] / mean is" in found.out) == (1, True), found.out
