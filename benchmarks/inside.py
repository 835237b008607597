"""What the benchmarks do inside an installation, through `Installation.call`."""

from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.figures import seconds
from benchmarks.simulated import in_grade_tests, shift_samples
from derivation.actions.data_sets import store_data_set
from derivation.actions.derivations import start_derivation
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation, Plant, Role, User
from ingrade.imports.kinds import Source
from ingrade.imports.work import import_now
from ingrade.issued.actions.issuing import issue_now
from ingrade.issued.actions.requests import checked_period, report_for
from ingrade.jobs.models import Job
from ingrade.setup.actions.tokens import issue_token
from ingrade.tables import ReadOptions
from qc.actions.lines import Certificate, open_line
from qc.importers import SAMPLES
from qc.models import Line, Piece, Sample
from qc.reports.plant import PlantQc
from tests.cast import Cast, browser_of, run_jobs
from tests.qc.mill import Mill

SHIFT = timedelta(hours=8)
_LONG_AGO = Certificate(reference="Simulated", at=datetime(2005, 1, 1, tzinfo=UTC))


def fill(plants: int, sizes: list[int], clients: int) -> dict[str, Any]:
    """An agency of plants with five lines each, and a month or two of samples on every line.

    The lines `long-N` are left empty, for imports of N pieces. Gives the tokens and logins.
    """
    cast = Cast()
    _line(cast, "short", cast.plant, 200)
    _line(cast, "decade", cast.other_plant, 3 * 3653, mean=1.6)
    for size in sizes:
        _line(cast, f"long-{size}", cast.plant, 0)
    users = {"operator": cast.operator, "inspector": cast.inspector}
    for number in range(plants):
        company = Organisation.objects.get_or_create(name=f"Company {number // 4}", kind="company")
        plant = cast.add_plant(company[0], f"Plant {number}", "America/Vancouver")
        for place in range(5):
            # One line in 25 runs low, and signals.
            mean = 1.42 if (5 * number + place) % 25 == 24 else 1.7
            _line(cast, f"line-{number}-{place}", plant, 186 if number == 0 else 40, mean)
        if number < clients:
            users[f"client-{number}"] = cast.add(f"client-{number}", Role.PLANT_QC, plant)
    return {
        name: {
            "token": issue_token(Actor.system(), actor.user, "benchmark"),
            "cookie": browser_of(actor).cookies[settings.SESSION_COOKIE_NAME].OutputString([]),
        }
        for name, actor in users.items()
    }


def _line(cast: Cast, code: str, plant: Plant, samples: int, mean: float = 1.7) -> None:
    mill = Mill(cast, code, plant=plant, opened=False)
    open_line(cast.admin, mill.line, _LONG_AGO)
    if samples:
        content = shift_samples(samples, SHIFT, seed=mill.pk, mean=mean)
        source = Source(content, "simulated.csv", ReadOptions())
        import_now(Actor.system(), SAMPLES, mill.line, source, is_history=True)
    run_jobs()


def queries_of(paths: list[str]) -> list[int]:
    client, counts = browser_of(Actor(User.objects.get(username="inspector"))), []
    for path in paths:
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path, headers={"Host": "localhost"}).status_code == 200
        counts.append(len(queries))
    return counts


def monthly_reports(count: int) -> list[float]:
    """Seconds for each issue of a plant's 30 days, PDF and workbook, after one to warm up."""
    kind, plant, times = PlantQc(), Plant.objects.get(name="Plant 0"), []
    for back in range(1, count + 2):
        last = plant.day_of(datetime.now(UTC)) - timedelta(days=back)
        period = checked_period(kind, plant, last - timedelta(days=29), last)
        report = report_for(kind, plant, period, si=False)
        times.append(seconds(partial(issue_now, Actor.system(), report)))
    return times[1:]


def queue_derivations(count: int) -> None:
    engineer = Actor(User.objects.get(username="engineer"))
    agency, content = Organisation.objects.get(name="Agency"), in_grade_tests()
    stored = store_data_set(engineer, agency, content, "tests.csv", ReadOptions(), name="Simulated")
    for number in range(count):
        start_derivation(engineer, agency, [stored], name=f"Run {number}", species="Simulated")


def labels_of(prefix: str) -> list[str]:
    samples = Sample.objects.filter(label__startswith=prefix)
    return list(samples.values_list("label", flat=True))


def waiting_jobs() -> int:
    return Job.objects.waiting().filter(due_at__lte=datetime.now(UTC)).count()


def pending_lines() -> int:
    return sum(line.pending for line in Line.objects.all())


def storage() -> list[int]:
    """The database's size in bytes, and the pieces in it."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_database_size(current_database())"
            if connection.vendor == "postgresql"
            else "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        )
        return [cursor.fetchone()[0], Piece.objects.count()]
