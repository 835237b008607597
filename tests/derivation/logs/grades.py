"""D3957's white pine, with means and deviations chosen to give its exclusion limits."""

from datetime import date

from derivation.logs.actions.grades import approve_grade, save_grade
from derivation.logs.actions.species import keep_species
from derivation.logs.models import FIGURES, LogGrade
from tests.derivation.studies import reviewer_of

PINE = dict(zip(FIGURES, (4948, 800, 2376, 400, 686.5, 100, 218, 994_000), strict=True))
WALL = {"shape": "rectangular", "width": 5, "height": 6, "ratio": 0.61}
LOGS = "/design-values/logs/"


def pine(cast, **given):
    about = {"name": "Pine", "source": "Simulated"} | given
    return keep_species(cast.engineer, cast.agency, PINE, **about)


def saved(cast, species, name="Cabin", kind="wall", design=WALL):
    return save_grade(cast.engineer, species, kind, design, name)


def approved(cast, *given, day=date(2020, 1, 1), **named):
    grade = saved(cast, *given, **named)
    approve_grade(reviewer_of(cast), grade, day)
    return LogGrade.objects.get(pk=grade.pk)


def text_of(response):
    assert response.status_code == 200
    return response.text.replace("\N{NO-BREAK SPACE}", " ")
