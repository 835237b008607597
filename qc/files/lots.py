"""A file of lots: `lot`, `started_at` and `ended_at`."""

from dataclasses import replace

from django.utils.translation import gettext as _

from ingrade.imports.kinds import Outcome, Source
from ingrade.standards import InputError
from ingrade.tables import TableError, read_table
from qc.actions.lots import LotEntry, check_count, given_twice
from qc.models import Line
from qc.models.lots import lot_key

_COLUMNS = ("lot", "started_at", "ended_at")


def read_lots(line: Line, source: Source) -> tuple[list[LotEntry], Outcome]:
    options = replace(source.options, time_zone=source.options.time_zone or line.plant.time_zone)
    table = read_table(
        source.content,
        name=source.name,
        required=_COLUMNS,
        optional=["grade", "size"],
        options=options,
    )
    check_count(len(table))
    stored = line.lots.values_list("key", "started_at", "ended_at")
    known = {key: (starts, ends) for key, starts, ends in stored}
    entries, problems, before = [], [], len(known)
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
            if known.setdefault(lot_key(number), (starts, ends)) != (starts, ends):
                raise given_twice(number)
        except InputError as error:
            column = error.field if error.field in _COLUMNS else "lot"
            problems.append(table.problem(place, str(column), str(error)))
    if problems:
        raise TableError(problems, source.name)
    new = len(known) - before
    return entries, Outcome(new, len(entries) - new, table.notes)
