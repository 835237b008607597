"""A quantity's measurements, as a kind of import."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models.scope import ScopedQuerySet
from ingrade.imports.columns import Expected, common
from ingrade.imports.kinds import Kind, Outcome, Source, register
from ingrade.reports import Sheet
from ingrade.tables.reader import load
from ingrade.tables.spelling import parse_unit
from ingrade.tables.writing import Measured
from qc.permissions import ENTER_TESTS
from qc.quantities.actions import imports
from qc.quantities.models import Quantity


def _value_columns(quantity: Quantity, count: int) -> list[Expected]:
    if quantity.is_counted:
        return [
            Expected("failures", _("How many pieces failed"), needed=True),
            Expected("pieces", _("How many were checked"), needed=True),
        ]
    unit = parse_unit(quantity.unit) or ""
    names = ["value"] if count == 1 else [f"value{n}" for n in range(1, count + 1)]
    return [Expected(name, quantity.name, unit, needed=name == names[0]) for name in names]


class Measurements(Kind):
    name, records = "measurements", _("measurements")
    permission = ENTER_TESTS
    void_help = _(
        "Its measurements stay on record and leave the chart, and the file may be imported again. "
        "Frozen limits don't move."
    )

    def targets(self) -> ScopedQuerySet[Quantity]:
        return Quantity.objects.select_related("plant")

    def page(self, target: Quantity) -> str:
        return reverse("quantities:import", args=[target.pk])

    def home(self, target: Quantity) -> str:
        return f"{target.get_absolute_url()}?first="

    def help(self, target: Quantity) -> str:
        if target.is_counted:
            return gettext("One row a check.")
        return gettext(
            "A row with numbered columns (Pos1, Pos2 and so on) is one measurement; "
            "so are rows that share a sample or a time."
        )

    def columns(self, target: Quantity, si: bool) -> list[Expected]:
        when = Expected("tested_at", _("The date and time"), needed=True)
        return [when, *_value_columns(target, target.size), *common("note")]

    def examine(self, target: Quantity, source: Source) -> Outcome:
        return imports.examine(target, load(source.content), source.name, source.options)[1]

    def store(
        self,
        actor: Actor,
        target: Quantity,
        source: Source,
        is_history: bool,
        on_stored: Callable[[Outcome], None],
    ) -> Outcome:
        file = (load(source.content), source.name, source.options)
        return imports.import_measurements(actor, target, *file, on_stored=on_stored)

    def void(
        self,
        actor: Actor,
        target: Quantity,
        record: Sequence[int],
        reason: str,
        on_void: Callable[[int], None],
    ) -> None:
        with transaction.atomic():
            on_void(imports.void_import(actor, target.imports.get(pk=record[0]), reason))

    def export(self, target: Quantity) -> Sheet:
        stored = list(target.measurements.current().values_list("measured_at", "entered", "note"))
        most = max([target.size, *(len(entered) for _at, entered, _note in stored)])
        headers, zone = (
            [column.header for column in _value_columns(target, most)],
            target.plant.zone,
        )
        rows = (
            [
                at.astimezone(zone).isoformat(" "),
                *(Measured(text) if " " in text else Decimal(text) for text in entered),
                *[""] * (len(headers) - len(entered)),
                note,
            ]
            for at, entered, note in stored
        )
        return Sheet(target.name, ["tested_at", *headers, "note"], rows)


register(MEASUREMENTS := Measurements())
