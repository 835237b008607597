"""Telling that pieces have been sent before. Counted twice, they would overstate a sample."""

from collections import Counter

import numpy as np
from django.utils.translation import gettext as _

from derivation.loading import load_pieces
from ingrade.errors import Refused
from ingrade.standards import d1990
from ingrade.standards.d1990.names import PROPERTIES
from monitoring import cells
from monitoring.history import History

Row = tuple[object, ...]
_RUN = 10


def require_new_pieces(history: History, pieces: d1990.Pieces) -> None:
    """Refuses a file that is sent twice, or sent again with more rows."""
    used = [d for baseline in history.program.baselines.all() for d in cells.data_sets_of(baseline)]
    used += [d for found in history.rounds.values() for d in found.data_sets()]
    new = _rows(pieces)
    for data_set in used:
        if repeated := _repeated(new, _rows(load_pieces(data_set))):
            message = _("%(n)d of these pieces are already in “%(name)s”. A round needs new ones.")
            raise Refused(message % {"n": repeated, "name": data_set})


def _rows(pieces: d1990.Pieces) -> list[Row]:
    measures = (*PROPERTIES, "moisture", "width")
    numbers = (np.nan_to_num(getattr(pieces, name)).round(3).tolist() for name in measures)
    return list(zip(pieces.piece, pieces.mill, *numbers, strict=True))


def _repeated(new: list[Row], old: list[Row]) -> int:
    """A few equal rows are chance, more so where a file has nothing but an E to two decimals."""
    both = set(new) & set(old)
    named = sum(bool(row[0]) and sum(map(bool, row[2:])) > 1 for row in both)
    is_same = Counter(new) == Counter(old) or named > min(len(new), len(old)) / 2
    return len(both) if is_same or (both and _runs(new) & _runs(old)) else 0


def _runs(rows: list[Row]) -> set[tuple[Row, ...]]:
    """Different rows in one order, which chance doesn't bring together again."""
    runs = (tuple(rows[i : i + _RUN]) for i in range(len(rows)))
    return {run for run in runs if len(set(run)) == _RUN}
