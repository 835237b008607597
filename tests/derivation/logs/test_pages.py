from datetime import date

import pytest

from derivation.logs.families import family_key
from derivation.logs.models import LogGrade, Species
from ingrade.accounts.models import User
from tests.cast import browser_of
from tests.derivation.logs.grades import LOGS, PINE, WALL, approved, pine, saved, text_of

TYPED = WALL | {"basis": "ratio", "ratio": "61"}


def test_a_species_is_kept_and_gives_design_values(cast):
    engineer = browser_of(cast.engineer)
    typed = PINE | {"agency": cast.agency.pk, "name": "Pine", "source": "Tests", "e": "0.994"}
    refused = engineer.post(f"{LOGS}species/new/", typed | {"shear_sd": 500})
    assert list(refused.context["form"].errors) == ["shear_sd"]
    page = text_of(engineer.post(f"{LOGS}species/new/", typed | {"bending": "4,948"}, follow=True))
    assert "3,632 psi" in page
    assert "925 psi" in page  # D3957's Table 1, at the page's own 61 % and 6 in.
    first = Species.objects.get()
    assert 'value="0.994"' in text_of(engineer.get(f"{LOGS}species/{first.pk}/correct/"))
    engineer.post(f"{LOGS}species/{first.pk}/correct/", typed | {"e": "1100000", "reason": "Slip"})
    assert [species.e for species in first.versions()] == [994_000, 1_100_000]


def test_trying_stores_nothing_and_saving_twice_stores_one(cast):
    engineer, typed = browser_of(cast.engineer), TYPED | {"species": pine(cast).pk, "name": "<i>"}
    page = text_of(engineer.post(f"{LOGS}wall/", typed | {"points": "hidden, so ignored"}))
    assert "Knot 2 1/8 in.</text>" in page
    assert not LogGrade.objects.exists()
    page = text_of(engineer.post(f"{LOGS}wall/", typed | {"save": ""}, follow=True))
    assert "a second engineer must approve it" in page
    assert "<i>" not in page
    assert "a grade of that name" in text_of(engineer.post(f"{LOGS}wall/", typed | {"save": ""}))
    like = engineer.get(f"{LOGS}wall/like/{LogGrade.objects.get().pk}/")
    assert like.context["rules"] == LogGrade.objects.get().rules


def test_si_is_read_and_shown(cast):
    cast.engineer.user.units = User.Units.SI
    cast.engineer.user.save()
    engineer = browser_of(cast.engineer)
    assert engineer.get(f"{LOGS}beam/").context["rules"].diameter == 8
    typed = TYPED | {"shape": "polygon", "points": "0,0 127,0 127,152.4 0,152.4"}
    assert "Knot 53.9 mm" in text_of(engineer.post(f"{LOGS}wall/", typed))  # down from 53.975
    beam = {"diameter": "203.2", "basis": "knots", "knot": "2 5/8 in"}
    assert engineer.post(f"{LOGS}beam/", beam).context["rules"].knot == 2.625
    for typed, cause in (
        ({"diameter": 200, "flat": 31}, "A flat 31 mm deep is deeper than 0.3R, which is 30 mm ("),
        ({"diameter": 8}, "must be from 50.8 to 1,219.2 mm, not 8."),
    ):
        page = text_of(engineer.post(f"{LOGS}beam/", beam | typed))
        assert cause in page


def test_a_refusal_gives_its_reason_and_no_values(cast):
    engineer = browser_of(cast.engineer)
    for page, typed, cause in (
        ("beam", {"diameter": 8, "flat": 1.3}, "deeper than 0.3R"),
        ("beam", {"diameter": "8,125"}, "with a point"),
        ("beam", {"diameter": "8 psi"}, "be in psi"),
        ("wall", {"ratio": "0.61"}, "percentage from 1 to 100"),
        ("wall", {"basis": "knots", "narrow_knot": 6, "wide_knot": 1}, "larger than its 5 in."),
        ("wall", {"shape": "polygon", "points": "0,0 6,6 6,0 0,6"}, "crosses itself"),
    ):
        text = text_of(engineer.post(f"{LOGS}{page}/", TYPED | typed))
        assert cause in text
        assert 'class="drawing"' not in text


def test_a_piece_is_checked_against_its_own_sections_grades_in_force(cast):
    species = pine(cast)
    cabin = approved(cast, species)
    approved(cast, species, "Rustic", design=WALL | {"ratio": 0.4})
    saved(cast, species, "Draft", design=WALL | {"ratio": 0.5})
    approved(cast, species, "Future", design=WALL | {"ratio": 0.5}, day=date(2199, 1, 1))
    approved(cast, species, "Larger", design=WALL | {"width": 8, "height": 10})
    inspector = browser_of(cast.inspector)
    piece = {"family": family_key(cabin), "slope": 10, "top": 0, "bottom": 0, "left": 0}

    def check(right):
        return text_of(inspector.post(f"{LOGS}check/", piece | {"right": right}))

    assert "It meets Cabin" in check("2 1/2")
    assert "It meets Rustic" in check("2 5/8")
    assert "Right knot: 2 5/8 in., against a limit of 2 1/2 in." in check("2 5/8")
    assert "It meets no grade" in check("5")
    assert "It meets" not in check("")
    assert "larger than its 6 in. face" in check("7")


def test_beam_grades_of_one_name_are_told_apart_by_diameter(cast):
    species = pine(cast)
    for diameter in (8, 12):
        grade = approved(cast, species, "Prime", "beam", {"diameter": diameter, "ratio": 0.61})
    piece = {"family": family_key(grade), "diameter": 12, "flat": 1, "knot": 1, "slope": 20}
    page = text_of(browser_of(cast.inspector).post(f"{LOGS}check/", piece))
    assert "It meets Prime (12 in.)" in page
    assert "Prime (8 in.), Prime (12 in.)" in page


def test_a_saved_grade_shows_the_sizes_that_its_title_leaves_out(cast):
    species, inspector = pine(cast), browser_of(cast.inspector)
    for profile, expected in (
        ({"shape": "d-shaped", "width": 7, "diameter": 12}, "diameter</dt><dd>12 in."),
        ({"shape": "d-shaped", "width": 7}, "diameter</dt><dd>6 in."),
        ({"shape": "polygon", "points": [(-3, 0), (3, 0), (0, 7.25)]}, "-3,0 3,0 0,7.25"),
    ):
        grade = saved(cast, species, design=WALL | profile)
        assert expected in text_of(inspector.get(grade.get_absolute_url()))


@pytest.mark.parametrize("who", ["stranger", "operator", "admin"])
def test_others_see_nothing(cast, who):
    species = pine(cast, name="Secret pine")
    grade, other = approved(cast, species), browser_of(getattr(cast, who))
    own = [f"{grade.pk}/{tail}" for tail in ("", "rules.pdf", "withdraw/")]
    own += [f"wall/like/{grade.pk}/", f"species/{species.pk}/", f"species/{species.pk}/correct/"]
    assert {other.get(LOGS + page).status_code for page in own} == {404}
    for page in ("", "species/", "check/", "beam/"):
        assert "Secret" not in text_of(other.get(LOGS + page))
    other.post(f"{LOGS}wall/", TYPED | {"species": species.pk, "name": "Mine", "save": ""})
    assert LogGrade.objects.count() == 1


def test_sections_of_the_same_size_are_told_apart(cast):
    species, log = pine(cast), WALL | {"shape": "d-shaped", "width": 7}
    approved(cast, species, "Full curve", design=log | {"diameter": 6})
    approved(cast, species, "Flat curve", design=log | {"diameter": 12})
    form = browser_of(cast.inspector).get(f"{LOGS}check/").context["form"]
    assert [name[-10:] for _, name in form.fields["family"].choices] == ["Full curve", "Flat curve"]
