"""Stored tests as cells at standard conditions, and what may be compared with what."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date

import numpy as np
from django.utils.translation import gettext as _

from derivation.loading import adjustments_of, load_pieces, pieces_of
from derivation.models import DataSet, Derivation
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990 import StandardCell, Target
from ingrade.standards.d1990._findings import listed
from ingrade.standards.d1990.rounds import require_broken
from ingrade.standards.d1990.targets import cells_in
from monitoring.models import Baseline, Purpose, Round

Cells = Mapping[Target, StandardCell]


def parse_cells(cells: Iterable[str], field: str) -> list[Target]:
    try:
        return list(dict.fromkeys(Target.parse(cell) for cell in cells))
    except InputError as error:
        raise InputError(str(error), field=field) from None


def tests_of(source: DataSet | Derivation) -> tuple[d1990.Pieces, d1990.DerivationOptions]:
    if isinstance(source, Derivation):
        return pieces_of(source), source.derivation_options
    if source.is_void:
        raise InputError(_("The data set %(name)s is void.") % {"name": source})
    return load_pieces(source), d1990.DerivationOptions(source.adjustments)


def baseline_cells(baseline: Baseline, wanted: Collection[Target]) -> Cells:
    pieces, options = tests_of(baseline.source)
    return d1990.standard_cells(pieces, wanted, options)


def data_sets_of(baseline: Baseline) -> list[DataSet]:
    source = baseline.source
    return [source] if isinstance(source, DataSet) else list(source.data_sets.all())


def day_of(data_set: DataSet) -> date:
    """Of its last test. With none on record, the day that it was first stored."""
    if data_set.tested_to:
        return data_set.tested_to
    return day_of(data_set.supersedes) if data_set.supersedes else data_set.stored_at.date()


def options_for(baseline: Baseline, how: d1990.Adjustments) -> d1990.DerivationOptions:
    """The baseline's models, so that both sides are adjusted alike, and a test's own set-up."""
    derivation = baseline.derivation
    options = derivation.derivation_options if derivation else d1990.DerivationOptions()
    own = replace(options.adjustments, loading=how.loading, meter=how.meter)
    return replace(options, adjustments=own)


def round_cells(found: Round, data_sets: list[DataSet]) -> Cells:
    if not data_sets:
        return {}
    return comparable(found, load_pieces(*data_sets), adjustments_of(data_sets))


def comparable(found: Round, pieces: d1990.Pieces, how: d1990.Adjustments) -> Cells:
    """The round's cells in these pieces. Any other species, grade or size is refused."""
    held, wanted = cells_in(pieces), found.targets
    words = {"wanted": listed(found.cells, 12), "held": listed([*map(str, held)], 12)}
    # The program's name stands for a group's mixture, and for a baseline that names no species.
    named = [name for name in found.baseline.species if name]
    known = {_plain(name): name for name in named + [found.program.species] * (len(named) != 1)}
    if others := sorted({s for own in held.values() for s in own if s and _plain(s) not in known}):
        message = _("The baseline is of %(known)s, so %(others)s can't be compared (D1990 3.2.8).")
        raise InputError(message % {"known": listed([*known.values()]), "others": listed(others)})
    if {cell[:2] for cell in held} - {cell[:2] for cell in wanted} or not set(held) & set(wanted):
        message = _(
            "The round is for %(wanted)s, but these data hold %(held)s. Cells that differ in "
            "grade, size or property can't be compared (D1990 3.2.8)."
        )
        raise InputError(message % words)
    pieces = replace(pieces, moe=np.asarray(pieces.moe) * found.e_factor)
    cells = d1990.standard_cells(pieces, wanted, options_for(found.baseline, how))
    for target, cell in cells.items():
        if found.purpose != Purpose.REASSESSMENT or str(target) in found.program.cells:
            require_broken(target, cell)
    return cells


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
