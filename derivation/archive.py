"""A D1990 derivation as an archive."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from derivation import archived_sets
from derivation.computing import adjusted_pieces, pieces_for
from derivation.loading import Part, parts_of
from derivation.models import Derivation
from ingrade.archives.contents import OPTIONS, RESULTS, Archive, recomputes
from ingrade.errors import Refused
from ingrade.standards import d1990

_ADJUSTED = "results-by-piece.csv"


def archive_of(derivation: Derivation) -> Archive:
    if not derivation.is_computed:
        raise Refused(_("This derivation has no result."))
    archive = Archive("derivation", f"D1990 {derivation.species}, derivation {derivation.pk}")
    parts = parts_of(derivation)
    options = {name: getattr(derivation, name) for name in ("name", "species", "note", "options")}
    described = [archived_sets.add_part(archive, part) for part in parts]
    archive.add_json(OPTIONS, options | {"data_sets": described})
    archive.add_json(RESULTS, json.loads(derivation.result.text))
    archive.add_table(_ADJUSTED, *_by_piece(parts, adjusted_pieces(derivation.result)))
    return archive


def _by_piece(parts: list[Part], columns: Mapping[str, Any]) -> tuple[list[str], Iterator[Any]]:
    """A piece is named by its data set's place in the options and its own number, as `1:17`."""
    names = sorted(columns)
    pieces = (
        f"{place}:{number}"
        for place, part in enumerate(parts, 1)
        for number in range(1, part.data_set.piece_count + 1)
        if number not in part.left_out
    )
    return ["piece", *names], zip(pieces, *(columns[name].tolist() for name in names), strict=False)


@recomputes("derivation")
def differences(archive: Archive) -> Iterator[str]:
    options = archive.json(OPTIONS)
    derivation = Derivation(species=options["species"], options=options["options"])
    parts = [archived_sets.read_part(archive, each) for each in options["data_sets"]]
    yield from archived_sets.altered(parts)
    found = d1990.derive(pieces_for(derivation, parts), derivation.derivation_options)
    yield from archive.compare_table(_ADJUSTED, *_by_piece(parts, found.pieces))
    same_version = {"version": archive.json(RESULTS)["version"]}
    yield from archive.compare_json(RESULTS, found.as_dict() | same_version)
