"""A line's samples and its lots, as kinds of import."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models.scope import ScopedQuerySet
from ingrade.facts import files
from ingrade.imports.columns import Expected
from ingrade.imports.kinds import Kind, Outcome, Source, register
from qc.actions import imports, lots
from qc.files.export import lots_sheet, samples_sheet
from qc.files.lots import read_lots
from qc.models import Line
from qc.permissions import ENTER_TESTS


class _OfLine(Kind):
    permission = ENTER_TESTS

    def targets(self) -> ScopedQuerySet[Line]:
        return Line.objects.select_related("plant", "grade")


class Samples(_OfLine):
    name, records = "samples", _("samples")
    raises_alerts = True
    void_help = _(
        "Its samples stay on record and leave the checks, and the file may be imported again. "
        "A hold that they caused stays, and so does a correction made since."
    )
    export = staticmethod(samples_sheet)

    def page(self, target: Line) -> str:
        return reverse("qc:import", args=[target.code])

    def home(self, target: Line) -> str:
        return target.get_absolute_url()

    def help(self, target: Line) -> str:
        return target.kind.import_help(target)

    def columns(self, target: Line, si: bool) -> list[Expected]:
        return target.kind.expected_columns(target, si)

    def examine(self, target: Line, source: Source) -> Outcome:
        file = (source.content, source.name, source.options)
        return imports.examine(target, *file, may_grow=source.may_grow)[2]

    def store(
        self,
        actor: Actor,
        target: Line,
        source: Source,
        is_history: bool,
        on_stored: Callable[[Outcome], None],
    ) -> Outcome:
        file = (source.content, source.name, source.options)
        return imports.import_samples(
            actor,
            target,
            *file,
            is_history=is_history,
            may_grow=source.may_grow,
            on_stored=on_stored,
        )

    def void(
        self,
        actor: Actor,
        target: Line,
        record: Sequence[int],
        reason: str,
        on_void: Callable[[int], None],
    ) -> None:
        imports.void_import(actor, target.batches.get(pk=record[0]), reason, on_void)


class Lots(_OfLine):
    name, records = "lots", _("lots")
    void_help = _(
        "Its lots are taken off the line, and the audit trail keeps them. This is refused if any "
        "of them has been held, disposed of or shipped."
    )
    export = staticmethod(lots_sheet)

    def page(self, target: Line) -> str:
        return reverse("qc:import_lots", args=[target.code])

    def home(self, target: Line) -> str:
        return reverse("qc:lots", args=[target.code])

    def help(self, target: Line) -> str:
        return gettext("One row a lot.")

    def columns(self, target: Line, si: bool) -> list[Expected]:
        return [
            Expected("lot", _("Its number"), needed=True),
            Expected("started_at", _("When its production started"), needed=True),
            Expected("ended_at", _("When it ended"), needed=True),
        ]

    def examine(self, target: Line, source: Source) -> Outcome:
        return read_lots(target, source)[1]

    def store(
        self,
        actor: Actor,
        target: Line,
        source: Source,
        is_history: bool,
        on_stored: Callable[[Outcome], None],
    ) -> Outcome:
        actor.require(self.permission, target)
        entries, outcome = read_lots(target, source)
        file = {"file": source.name, "file_digest": files.keep(source.content)}
        with transaction.atomic():
            keys = [lot.pk for lot in lots.record_lots(actor, target, entries, **file)]
            outcome = replace(outcome, new=len(keys), repeats=len(entries) - len(keys), record=keys)
            if keys:
                on_stored(outcome)
        return outcome

    def void(
        self,
        actor: Actor,
        target: Line,
        record: Sequence[int],
        reason: str,
        on_void: Callable[[int], None],
    ) -> None:
        with transaction.atomic():
            on_void(lots.withdraw_lots(actor, target, record, reason))


register(SAMPLES := Samples())
register(LOTS := Lots())
