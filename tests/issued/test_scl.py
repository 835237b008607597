import pytest

from tests.issued.desk import ask, catch_up, january, sheets_of, text_of
from tests.scl.plant import ONE_LOW, SclPlant
from tests.scl.test_evaluations import WEAK, lots_of, stress


@pytest.fixture
def lvl(cast):
    return SclPlant(cast)


@pytest.mark.slow
def test_the_cumulative_evaluation_is_issued_again_when_a_lot_is_left_out(cast, lvl):
    lvl.load(lots_of(9500, 0.08) | {20: WEAK, 21: WEAK})
    first = january(cast.manager, lvl, "evaluation")
    assert "On these data: Must be reduced" in text_of(first)

    lvl.dispose("rejected", 20, 21)
    catch_up()

    second = first.report.issues.latest("number")
    text = text_of(second)
    assert (second.number, "Affirmed only with the exclusions" in text) == (2, True)
    assert f"The tests support {stress(9500, 0.08) // 1:,.0f} psi" in text
    assert [row[2] for row in sheets_of(second)["Fb"] if "rejected" in row] == WEAK * 2
    assert lvl.product.versions.count() == 1


@pytest.mark.parametrize("kind", ["line", "lots", "plant", "agency"])
def test_the_other_reports_take_an_scl_line(cast, lvl, kind):
    lvl.made(0, but=["bending"])
    lvl.test(0, values=ONE_LOW)
    text = text_of(january(cast.inspector, lvl, kind))
    assert "failed in bending" in text
    assert ("Pieces: 5. Mean" in text) == ("each result adjusted" in text)


def test_a_lot_record_names_the_test_that_is_missing(cast, lvl):
    (lot,) = lvl.made(0, but=["tension"])
    assert "still to be tested: tension (5)" in text_of(ask(cast.manager, "lot", lot))
