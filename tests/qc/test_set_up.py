import pytest

from qc.models import Grade, Line, Machine
from qc.standing import standing_of
from tests.cast import browser_of, run_jobs


def line_form(cast, **changes):
    return {
        "plant": cast.plant.pk,
        "code": "new-line",
        "grade": Grade.objects.get(name="M-14").pk,
        "size": "2x6",
        "species": "Hem-Fir",
        "gauge": "midspan",
        "start": "certified",
        "reference": "C-9",
        "approved": "on",
        **dict.fromkeys(["cusum", "low_run", "bending_run", "tension_run"], 0),
    } | changes


@pytest.mark.parametrize(
    ("who", "changes", "title"),
    [
        ("admin", {}, "In control"),
        ("admin", {"approved": ""}, "Plan awaits approval"),
        ("admin", {"start": "new"}, "Plan awaits approval"),
        ("manager", {}, "Plan awaits approval"),
    ],
)
def test_a_line_is_in_control_only_on_an_approved_plan(cast, who, changes, title):
    browser_of(getattr(cast, who)).post("/setup/new-line/", line_form(cast, **changes))
    run_jobs()

    assert standing_of(Line.objects.get()).title == title


def test_the_agencys_approval_is_not_taken_for_granted(cast):
    page = browser_of(cast.admin).get("/setup/new-line/")

    assert "checked" not in str(page.context["start"]["approved"])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"code": "a/b"}, "Use letters, digits"),
        ({"reference": ""}, "needs its certificate"),
        ({"cusum": 999_000}, "under the plan"),
        ({"cusum": 120}, "looks like thousands"),
        ({"at": "2199-01-01"}, "in the future"),
    ],
)
def test_a_bad_line_is_refused_whole(cast, changes, cause):
    page = browser_of(cast.admin).post("/setup/new-line/", line_form(cast, **changes))

    assert cause in page.text
    assert 'value="Hem-Fir"' in page.text
    assert (Line.objects.count(), Machine.objects.count()) == (0, 0)


def test_a_code_is_unique_in_the_installation(cast, mill):
    data = line_form(cast, code="WEST-1650", plant=cast.other_plant.pk)

    assert (
        "Another line has this code" in browser_of(cast.admin).post("/setup/new-line/", data).text
    )


def test_a_grade_can_be_added_if_its_name_tells_the_truth(cast):
    def add(name):
        values = {"system": "msr", "fb": 2250, "e": 1_700_000, "ft": 1750, "fc": 1925}
        return browser_of(cast.admin).post("/grades/new/", values | {"name": name})

    assert "another Fb or E" in add("2250f-1.8E").text
    assert "This is the grade 1650f-1.5E" in add("1650Fb 1.5E").text
    add("2250f-1.7E")

    assert Grade.objects.filter(built_in=True).count() == 18
    assert Grade.objects.get(built_in=False).name == "2250f-1.7E"
