import io
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from pypdf import PdfReader

from derivation.logs.actions.grades import approve_grade, save_grade, withdraw_grade
from derivation.logs.designs import rules_from
from derivation.logs.models import LogGrade
from ingrade.audit.models import ChainHead, Event
from ingrade.errors import Refused
from ingrade.standards import InputError
from tests.cast import browser_of
from tests.derivation.logs.grades import LOGS, WALL, approved, pine, saved, text_of
from tests.derivation.studies import reviewer_of

DAY = date(2020, 1, 1)
KERFED = WALL | {"kerf_faces": "top bottom", "kerf_count": 2, "kerf_width": 0.25, "kerf_depth": 1}


def test_a_grade_is_kept_whole_and_approved_by_a_second_engineer(cast):
    species = pine(cast)
    grade = LogGrade.objects.get(pk=saved(cast, species, design=KERFED).pk)
    assert grade.rules == rules_from("wall", KERFED, species.clear_wood())
    with pytest.raises(DatabaseError), transaction.atomic():
        LogGrade.objects.update(name="Other")
    with pytest.raises(Refused, match="second engineer"):
        approve_grade(cast.engineer, grade, DAY)
    with pytest.raises(PermissionDenied):
        approve_grade(cast.inspector, grade, DAY)
    with pytest.raises(PermissionDenied):
        save_grade(cast.inspector, species, "wall", WALL, "Mine")
    assert not LogGrade.objects.in_force()

    approve_grade(reviewer_of(cast), grade, DAY)
    assert list(LogGrade.objects.in_force()) == [grade]
    with pytest.raises(Refused, match="In force"):
        approve_grade(reviewer_of(cast), grade, DAY)
    withdraw_grade(cast.engineer, grade, "Replaced")
    assert not LogGrade.objects.in_force()
    actions = [event.action for event in Event.objects.order_by("sequence")]
    assert actions == [
        "species.kept",
        *(f"log_grade.{a}" for a in ("saved", "approved", "withdrawn")),
    ]


def test_a_name_is_used_once_a_section_until_it_is_withdrawn(cast):
    species = pine(cast)
    first = saved(cast, species)
    with pytest.raises(InputError, match="a grade of that name"):
        saved(cast, species, "CABIN", design=WALL | {"width": 5.0, "ratio": 0.5})
    assert saved(cast, species, design=KERFED).section != first.section
    withdraw_grade(cast.engineer, first, "A slip")
    assert saved(cast, species).section == first.section


def test_correcting_a_species_stops_drafts_and_flags_grades_in_force(cast):
    old = pine(cast)
    draft, held = saved(cast, old, "Draft"), approved(cast, old)
    with pytest.raises(InputError, match="already kept"):
        pine(cast, name="pine")
    with pytest.raises(InputError, match="empty"):
        pine(cast, supersedes=old)
    new = pine(cast, supersedes=old, reason="A newer table")
    assert list(new.versions()) == [old, new]
    for late in (
        lambda: pine(cast, supersedes=old, reason="From another tab"),
        lambda: approve_grade(reviewer_of(cast), draft, DAY),
        lambda: saved(cast, old, "Late"),
    ):
        with pytest.raises(Refused, match="corrected since"):
            late()
    engineer = browser_of(cast.engineer)
    for page in (held.get_absolute_url(), f"/design-values/end-use/?published=logs:{held.pk}"):
        assert "corrected since" in text_of(engineer.get(page))
    assert text_of(engineer.get("/")).count("were corrected, so review it") == 2


def sheet_of(cast, grade):
    content = browser_of(cast.inspector).get(f"{LOGS}{grade.pk}/rules.pdf").content
    (page,) = PdfReader(io.BytesIO(content)).pages
    assert ChainHead.objects.get(organisation=cast.agency).hash in page.extract_text()
    return " ".join(page.extract_text().split())


def test_the_rule_sheet_is_one_page(cast):
    species = pine(cast, name="Pine " * 16, source="A table " * 25)
    text = sheet_of(
        cast, approved(cast, species, "#panic() <b>", "beam", {"diameter": 8, "knot": 2.67})
    )
    for expected in ("#panic() <b>", "Knot up to 2.67 in.", "1 in 14", "1,100 psi", "reviewer"):
        assert expected in text
    assert "AWAITS" not in text

    log = {"shape": "d-shaped", "width": 8, "height": 14, "diameter": 30, "kerf_depth": 4}
    fullest = saved(cast, species, "Wide wall " * 6, design=KERFED | log | {"slope": 6})
    pine(cast, supersedes=species, reason="A newer table")
    text = sheet_of(cast, fullest)
    assert "AWAITS APPROVAL" in text
    assert "diameter 30 in." in text
    assert "corrected since" in text
