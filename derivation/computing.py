"""Running a stored derivation, and keeping what it gives."""

import hashlib
import io
import json
import time
import zlib
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from django.db import transaction
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from derivation.actions.locks import lock
from derivation.loading import Part, as_tested, parts_of
from derivation.models import Derivation, Progress, Result
from ingrade import __version__
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.facts import files
from ingrade.standards import InputError, d1990

_REPORT_EVERY = 0.25  # seconds


def compute(derivation: Derivation) -> None:
    if hasattr(derivation, "result"):
        return
    result, report = Result(derivation=derivation, version=__version__), _reporter(derivation)
    report(0, _("Loading the pieces"))
    try:
        pieces = pieces_for(derivation, parts_of(derivation))
        found = d1990.derive(pieces, derivation.derivation_options, report)
    except InputError as error:
        result.error = str(error)
    else:
        text = json.dumps(found.as_dict(), allow_nan=False).encode()
        result.packed, result.digest = zlib.compress(text), hashlib.sha256(text).hexdigest()
        columns = io.BytesIO()
        np.savez_compressed(columns, allow_pickle=False, **found.pieces)
        result.pieces_digest = files.keep(columns.getvalue())
    _store(result)


def pieces_for(derivation: Derivation, parts: list[Part]) -> d1990.Pieces:
    """Shrinkage and meter corrections go by species, so unnamed pieces take the derivation's."""
    pieces, group = as_tested(parts), derivation.derivation_options.existing_group
    if any(pieces.species):
        return pieces
    return replace(pieces, species=(group and group.added_species) or derivation.species)


def _reporter(derivation: Derivation) -> Callable[[float, str], None]:
    last = -_REPORT_EVERY

    def report(done: float, doing: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _REPORT_EVERY:
            last = time.monotonic()
            Progress.objects.update_or_create({"done": done, "doing": doing}, derivation=derivation)

    return report


@transaction.atomic
def _store(result: Result) -> None:
    derivation = result.derivation
    lock(derivation.organisation)
    Progress.objects.filter(derivation=derivation).delete()
    if not Result.objects.filter(derivation=derivation).exists():
        result.save()
        named = ("version", "error", "digest", "pieces_digest")
        details = {name: getattr(result, name) for name in named}
        chain.record(Actor.system(), "derivation.computed", derivation, derivation, **details)


def adjusted_pieces(result: Result) -> dict[str, NDArray[np.float64]]:
    """The `pieces` of the library's result: each piece's value after each adjustment."""
    with np.load(files.path_of(result.pieces_digest)) as columns:
        return dict(columns)
