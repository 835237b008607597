import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from ingrade.facts.models import Fact
from qc.models import Piece, Sample
from tests.qc.mill import Mill, shift


@pytest.fixture
def sample(cast):
    return Mill(cast).test(shift(0))


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)
        return cursor.fetchall() if cursor.description else None


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE qc_piece SET broke = true",
        "DELETE FROM qc_piece",
        "UPDATE qc_sample SET label = 'x'",
        "UPDATE qc_decision SET text = 'x'",
        "DELETE FROM qc_planapproval",
        "UPDATE audit_event SET text = 'x'",
        "DELETE FROM audit_event",
    ],
)
def test_sql_cannot_change_a_fact(sample, statement):
    with pytest.raises(IntegrityError, match="is a fact"), transaction.atomic():
        sql(statement)


def test_the_orm_cannot_either(sample):
    sample.label = "changed"
    with pytest.raises(IntegrityError, match="is a fact"), transaction.atomic():
        sample.save()

    assert Sample.objects.get().label == ""


@pytest.mark.django_db(transaction=True)
def test_each_engines_way_round_a_delete_is_guarded_even_after_migrating(sample):
    call_command("migrate", verbosity=0)
    way_round = {
        "postgresql": "TRUNCATE qc_piece",
        "sqlite": "INSERT OR REPLACE INTO qc_piece SELECT * FROM qc_piece",
    }

    with pytest.raises(IntegrityError, match="is a fact"), transaction.atomic():
        sql(way_round[connection.vendor])

    assert Piece.objects.count() == 5


def test_every_fact_has_its_trigger(db):
    guarded = {
        "postgresql": "SELECT tgrelid::regclass::text FROM pg_trigger WHERE NOT tgisinternal",
        "sqlite": "SELECT tbl_name FROM sqlite_master WHERE type = 'trigger'",
    }
    facts = {model._meta.db_table for model in apps.get_models() if issubclass(model, Fact)}

    assert {"qc_sample", "qc_disposition", "alerts_note"} < facts
    assert {table for (table,) in sql(guarded[connection.vendor])} == facts
