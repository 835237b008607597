"""A file of lots: `lot`, `started_at` and `ended_at`."""

from dataclasses import replace

from django.utils.translation import gettext as _

from ingrade.standards import InputError
from ingrade.tables import ReadOptions, TableError, read_table
from qc.actions.lots import LotEntry
from qc.models import Line

_COLUMNS = ("lot", "started_at", "ended_at")


def read_lots(line: Line, content: bytes, name: str, options: ReadOptions) -> list[LotEntry]:
    options = replace(options, time_zone=options.time_zone or line.plant.time_zone)
    table = read_table(
        content, name=name, required=_COLUMNS, optional=["grade", "size"], options=options
    )
    entries, problems = [], []
    times = zip(table.times("started_at"), table.times("ended_at"), strict=True)
    products = zip(table.texts("grade"), table.texts("size"), strict=True)
    rows = zip(table.texts("lot"), times, products, strict=True)
    for place, (number, (starts, ends), (grade, size)) in enumerate(rows):
        try:
            if starts is None or ends is None:
                raise InputError(
                    _("The time is missing."), field="ended_at" if starts else "started_at"
                )
            if not line.kind.makes(line, grade, size):
                raise InputError(_("This lot is not %(product)s.") % {"product": line.product})
            entries.append(LotEntry(number, starts, ends).checked(line))
        except InputError as error:
            column = error.field if error.field in _COLUMNS else "lot"
            problems.append(table.problem(place, str(column), str(error)))
    if problems:
        raise TableError(problems, name)
    return entries
