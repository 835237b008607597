"""A file of test results on its way to a program. It is checked in full before it is stored."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from derivation import file_rows
from derivation.actions.data_sets import store_data_set
from derivation.models import DataSet
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990.loads import with_results
from ingrade.standards.d1990.names import PROPERTIES
from ingrade.standards.d1990.pieces import TEXTS
from ingrade.tables import ReadOptions, TableError, read_table

_RESULTS = (*PROPERTIES, "load")  # by which the reader finds the header and the pieces


@dataclass(frozen=True)
class Upload:
    """`species`, `grade`, `size` and `span` stand in for columns that the file lacks."""

    content: bytes
    file_name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    species: str = ""
    grade: str = ""
    size: str = ""
    span: float | None = None
    test_method: str = ""
    loading: str = d1990.Loading.THIRD_POINT
    meter: str = ""
    tested_on: date | None = None

    @property
    def adjustments(self) -> d1990.Adjustments:
        return DataSet(loading=self.loading, meter=self.meter).adjustments

    def pieces(self) -> d1990.Pieces:
        table = file_rows.read_file(self.content, self.file_name, self.options)
        texts: dict[str, Any] = {
            name: [text or getattr(self, name, "") for text in table.texts(name)] for name in TEXTS
        }
        broke = [flag is not False for flag in table.flags("broke")]
        pieces = replace(file_rows.measured(table, self.span), broke=broke, **texts)
        return with_results(pieces, self.adjustments.loading)

    def last_day(self) -> date | None:
        """Of the dates that the file gives its tests, if any."""
        try:
            table = read_table(
                self.content, required=[], optional=[*_RESULTS, "tested_at"], options=self.options
            )
        except TableError:
            message = _("Give the day of the last test, since the file's dates aren't clear.")
            raise InputError(message, field="tested_on") from None
        last = max(filter(None, table.times("tested_at")), default=None)
        return last and last.astimezone(ZoneInfo(self.options.time_zone or "UTC")).date()

    def store(self, actor: Actor, agency: Organisation, name: str) -> DataSet:
        return store_data_set(
            actor,
            agency,
            self.content,
            self.file_name,
            self.options,
            name=name[:120],
            species=self.species,
            grade=self.grade,
            size=self.size,
            span=self.span,
            test_method=self.test_method,
            loading=self.adjustments.loading,
            meter=self.meter,
            tested_to=self.tested_on,
        )
