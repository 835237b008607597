"""A log grade as an archive."""

import json
from collections.abc import Iterator

from derivation.logs.designs import rules_from
from derivation.logs.models import FIGURES, LogGrade, Species, adapter
from ingrade.archives.contents import OPTIONS, RESULTS, Archive, recomputes


def archive_of(grade: LogGrade) -> Archive:
    archive = Archive("log-grade", f"D3957 {grade.name}, grade {grade.pk}")
    wood = {name: getattr(grade.species, name) for name in ("name", "source", "hardwood", *FIGURES)}
    archive.add_json(OPTIONS, {"kind": grade.kind, "species": wood, "design": grade.design})
    archive.add_json(RESULTS, json.loads(grade.result))
    return archive


@recomputes("log-grade")
def differences(archive: Archive) -> Iterator[str]:
    options = archive.json(OPTIONS)
    kind, species = options["kind"], Species(**options["species"])
    rules = rules_from(kind, options["design"], species.clear_wood())
    return archive.compare_json(RESULTS, json.loads(adapter(kind).dump_json(rules)))
