"""What is done inside an installation, through `Installation.call`."""

from pathlib import Path

from django.apps import apps

from derivation.logs.models import LogGrade
from derivation.models import Derivation
from derivation.scl.models import Qualification
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from ingrade.facts.models import Fact
from monitoring.models import Round
from qc.models import Line
from tests.cast import api_of, browser_of


def export_archives(folder):
    """One of each kind."""
    first = Round.objects.earliest("pk")
    paths = {
        "derivation": f"derivations/{Derivation.objects.earliest('pk').pk}/archive",
        "round": f"programs/{first.program_id}/rounds/{first.number}/archive",
        "msr-line": "lines/demo-2100/archive",
        "scl-line": "lines/demo-lsl/archive",
        "scl-evaluation": "lines/demo-lsl/scl/evaluations/1/archive",
        "qualification": f"scl/qualifications/{Qualification.objects.earliest('pk').pk}/archive",
        "log-grade": f"log-grades/{LogGrade.objects.earliest('pk').pk}/archive",
    }
    client = api_of(Actor(User.objects.get(username="engineer")))
    for name, path in paths.items():
        answer = client.get(f"/api/v1/{path}", headers={"Host": "localhost"})
        assert answer.status_code == 200, answer.content
        Path(folder, f"{name}.zip").write_bytes(answer.content)


def facts():
    """How many rows each table of facts has."""
    models = [model for model in apps.get_models() if issubclass(model, Fact)]
    return {model._meta.db_table: model._base_manager.count() for model in models}


def statuses_of_pages():
    client = browser_of(Actor(User.objects.get(username="engineer")))
    records = [each for model in (Line, Derivation, Round) for each in model.objects.all()]
    paths = ["/", *(record.get_absolute_url() for record in records)]
    return [client.get(path, headers={"Host": "localhost"}).status_code for path in paths]
