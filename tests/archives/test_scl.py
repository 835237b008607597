import pytest

from qc.scl.actions.evaluations import draft_evaluation, sign_evaluation
from tests.archives.exports import exported
from tests.cast import run_jobs
from tests.scl.plant import SclPlant
from tests.scl.test_evaluations import lots_of, stress


@pytest.fixture
def lvl(cast):
    """Short of its Fb, with a rejected lot, a re-examination, a void and a correction."""
    plant = SclPlant(cast)
    plant.load(lots_of(8340, 0.10))
    plant.retest(0), plant.void(plant.test(1, values=[12_345] * 5))
    plant.correct(plant.test(2, "tension"), 2, "tension", [4700] * 5)
    plant.dispose("rejected", 7)
    return plant


@pytest.mark.slow
def test_a_signed_evaluation_recomputes_as_it_was_frozen(cast, lvl, verify, ingrade):
    signed = draft_evaluation(cast.manager, lvl.line)
    sign_evaluation(cast.inspector, signed, "Seen")
    lvl.void(lvl.line.samples.filter(mode="bending").first())
    lvl.dispose("rejected", 3)
    run_jobs()
    url = signed.get_absolute_url()

    export = exported(cast, f"{url}archive.zip", "lines/lvl/scl/evaluations/1/archive", url)

    reduced = export.json("results.json")["reduction"]
    assert reduced["restored"] == ["7"]
    assert reduced["values"][0]["published"] == stress(8340, 0.10) // 25 * 25
    assert export.json("options.json")["signed"]["note"] == "Seen"
    assert (verify(export).code, ingrade("verify").code) == (0, 0)
    place = next(n for n, row in enumerate(export.rows("pieces.csv")) if row["mor"])
    for altered in [
        export.forged("pieces.csv", place, mor="9999"),
        export.replaced("results.json", '"reduce"', '"affirmed"').with_checksums_redone(),
    ]:
        found = verify(altered)
        assert (found.code, "but recomputes as" in found.out) == (1, True), found.out


@pytest.mark.slow
def test_a_period_of_an_scl_line(cast, lvl, verify):
    export = exported(cast, f"{lvl.url}archive.zip", "lines/lvl/archive", f"{lvl.url}history/")

    assert verify(export).code == 0
    place = [row["outcome"] for row in export.rows("results.csv")].index("failed")
    found = verify(export.forged("results.csv", place, outcome="passed"))
    assert 'outcome is "passed", but recomputes as "failed"' in found.out
