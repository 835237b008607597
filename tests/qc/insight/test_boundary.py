import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from qc.models import Grade
from tests.cast import browser_of
from tests.qc.insight.lines import series


def ask(actor, content, fb, **more):
    file = SimpleUploadedFile("pairs.csv", content.encode())
    return browser_of(actor).post("/grades/boundary/", {"file": file, "fb": fb, **more})


@pytest.fixture
def real(reference):
    paths = sorted((reference / "lumber-2x4").glob("bending-bundle-*.csv"))
    return "".join(path.read_text() for path in paths)


@pytest.fixture
def simulated():
    moe = np.linspace(1e6, 2.2e6, 200)
    mor = 0.004 * moe + np.random.default_rng(1).normal(0, 500, 200)
    return "E,MOR\n" + "".join(f"{e:.0f},{r:.0f}\n" for e, r in zip(moe, mor, strict=True))


def test_real_pairs_give_the_boundary_of_r(cast, real):
    """R: lm(mor ~ moe), whose 90 % prediction interval starts at 4,200 psi for E = 1,532,179."""
    page = ask(cast.engineer, real, "2,000")
    found = page.context["found"]
    assert found.moe == 1_533_000
    counts = found.accepted_strong, found.accepted_weak, found.rejected_weak, found.rejected_strong
    assert counts == (100, 4, 14, 56)
    labels = ("Accepted", "Accepted, but too weak", "Rejected")
    assert [sum(map(bool, series(page, label))) for label in labels] == [100, 4, 70]
    assert "59.8\xa0%" in page.text
    assert "+ 0.005038 E" in page.text


def test_the_grade_can_be_added_as_it_is_offered(cast, real):
    form = ask(cast.manager, real, "2000").context["grade_form"]
    browser_of(cast.manager).post("/grades/new/", {field.name: field.value() for field in form})
    grade = Grade.objects.get(name="2000f-1.7E")  # the accepted pieces' mean E is 1,751,442
    # Ft is a third of the way from 1,375 to 1,575, and Fc (0.338 x 4,200 + 2,060.7) / 1.9.
    assert (grade.fb, grade.e, grade.ft, grade.fc) == (2000, 1_700_000, 1440, 1830)
    again = ask(cast.manager, real, "2000")
    assert "already in the list" in again.text
    assert "grade_form" not in again.context


def test_a_wanted_e_sets_a_least_boundary_and_must_be_reached(cast, simulated):
    page = ask(cast.operator, simulated, "1650", e="1,750,000")
    assert (page.context["found"].moe, page.context["name"]) == (1_435_000, "1650f-1.75E")
    assert "Add it as a grade" not in page.text  # not an operator's to do
    page = ask(cast.manager, simulated, "1650", e="2,200,000")
    assert "under the E that you want" in page.text
    assert "verdict good" not in page.text
    assert "Add it as a grade" not in page.text


def test_an_fb_beyond_the_lumber_offers_no_grade(cast, simulated):
    page = ask(cast.manager, simulated, "6000")
    assert "support the grade" in page.text
    assert "Add it as a grade" not in page.text


@pytest.mark.parametrize(
    ("content", "fb", "words"),
    [
        ("E,MOR\n1500000,5000\n", "1650", "10 pieces with both"),
        ("E,MOR\n1500000,5000\n1600000,abc\n", "1650", "row 3, column MOR"),
        ("E,UTS\n1500000,5000\n", "1650", "no column for mor"),
        ("E,MOR,broke\n1500000,5000,yes\n1600000,5000,no\n", "1650", "1 of these pieces didn"),
        ("E,MOR\n1500000,5000\n", "-5", "Wanted Fb (psi):"),
    ],
)
def test_bad_input_names_its_cause(cast, content, fb, words):
    page = ask(cast.manager, content, fb)
    assert words in page.text
    assert "found" not in page.context
