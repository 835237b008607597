"""A monitoring round as an archive, with its baseline's tests."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from derivation import archived_sets
from derivation.loading import Part, adjustments_of, completed, parts_of
from derivation.models import Derivation
from ingrade.archives.contents import OPTIONS, RESULTS, Archive, recomputes
from ingrade.errors import Refused
from ingrade.standards import d1990
from monitoring import cells
from monitoring.checks import checked_cell, summary_of
from monitoring.history import VERDICTS
from monitoring.models import Baseline, Program, Result, Round

_PLANNED = (
    *("number", "purpose", "cells", "required", "pieces", "mills", "destructive", "e_factor"),
    *("two_sided", "acceptable_range"),
)


def archive_of(found: Round) -> Archive:
    """As its data now stand. The decision, which a correction never rewrites, is beside them."""
    result, program, baseline = Result.objects.get(round=found), found.program, found.baseline
    if not result.is_current:
        raise Refused(_("This round is still being checked. Try again when its result is shown."))
    if result.error:
        raise Refused(result.error)
    archive = Archive("round", f"D1990 monitoring of {program.species}, round {found.number}")
    source = baseline.source
    tests = parts_of(source) if isinstance(source, Derivation) else [Part.now(source)]
    options = {
        "program": {"species": program.species, "cells": program.cells},
        "round": {name: getattr(found, name) for name in _PLANNED},
        "data_sets": [archived_sets.add_part(archive, Part.now(d)) for d in found.data_sets()],
        "baseline": {
            "species": baseline.species,
            "derivation_options": baseline.derivation and baseline.derivation.options,
            "published": {str(target): baseline.published_for(target) for target in found.targets},
            "data_sets": [archived_sets.add_part(archive, part) for part in tests],
        },
    }
    archive.add_json(OPTIONS, options)
    archive.add_json(RESULTS, {"summary": result.summary, "cells": result.cells})
    decisions = program.entries.filter(round=found, kind__in=VERDICTS).order_by("number")
    archive.add_json("decisions.json", list(decisions.values("kind", "on", "clause", "details")))
    return archive


@recomputes("round")
def differences(archive: Archive) -> Iterator[str]:
    options = archive.json(OPTIONS)
    parts, tests = (
        [archived_sets.read_part(archive, each) for each in side["data_sets"]]
        for side in (options, options["baseline"])
    )
    yield from archived_sets.altered([*parts, *tests])
    checked = _checked(options, parts, tests) if parts else []
    summary = [summary_of(cell) for cell in checked]
    yield from archive.compare_json(RESULTS, {"summary": summary, "cells": checked})


def _checked(options: Any, parts: list[Part], tests: list[Part]) -> list[dict[str, Any]]:
    stated = options["baseline"]
    baseline = Baseline(species=stated["species"])
    if stated["derivation_options"]:
        baseline.derivation = Derivation(options=stated["derivation_options"])
        adjusted = baseline.derivation.derivation_options
    else:
        adjusted = d1990.DerivationOptions(tests[0].data_set.adjustments)
    found = Round(program=Program(**options["program"]), baseline=baseline, **options["round"])
    how = adjustments_of(part.data_set for part in parts)
    sample = cells.comparable(found, completed(parts), how)
    before = d1990.standard_cells(completed(tests), sample, adjusted)
    published = {cell: value and tuple(value) for cell, value in stated["published"].items()}
    return [
        checked_cell(found, target, before.get(target), sample[target], published[str(target)])
        for target in sample
    ]
