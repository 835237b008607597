"""What a correction changed, so that a report can be judged without the server."""

from collections.abc import Iterator
from itertools import zip_longest

from django.utils.translation import gettext as _

from ingrade.ui.figures import GAP
from qc.models import Piece, Sample
from qc.reports.record import Record

_MOST = 10


def column_title(name: str) -> str:
    return name.upper() if name in ("moe", "mor", "uts") else name.replace("_", " ").capitalize()


def differences(record: Record, old: Sample, new: Sample) -> list[str]:
    """Labels and notes are left out: no verdict rests on them."""
    compared = [
        (_("Tested"), record.clock(old.tested_at), record.clock(new.tested_at)),
        (_("Purpose"), old.get_purpose_display(), new.get_purpose_display()),
        (_("Test"), old.get_mode_display(), new.get_mode_display()),
        (_("Lots"), ", ".join(old.lots), ", ".join(new.lots)),
    ]
    pairs = zip_longest(old.pieces.order_by("number"), new.pieces.order_by("number"))
    for number, (before, after) in enumerate(pairs, 1):
        piece = _("Piece %d") % number
        compared += [(f"{piece}, {name}", was, now) for name, was, now in _values(before, after)]
    said = [f"{name}: {was or GAP} → {now or GAP}" for name, was, now in compared if was != now]
    return said[:_MOST] + [_("and %d more") % (len(said) - _MOST)] * (len(said) > _MOST)


def _values(before: Piece | None, after: Piece | None) -> Iterator[tuple[str, str, str]]:
    """A value that was only retyped in another unit is no change."""
    old, new = (piece.readings if piece else {} for piece in (before, after))
    for name in sorted(old | new):
        was, now = old.get(name), new.get(name)
        if not (was and now and was.base == now.base):
            yield column_title(name), str(was or ""), str(now or "")
    yield _("broke"), _broke(before), _broke(after)


def _broke(piece: Piece | None) -> str:
    if piece is None or piece.broke is None:
        return ""
    return _("yes") if piece.broke else _("no")
