"""An SCL qualification as an archive."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from derivation.scl.assessment import assess, properties_of
from derivation.scl.models import Certification, Choice, Qualification, SpecimenSet
from ingrade.archives.contents import OPTIONS, RESULTS, Archive, recomputes
from ingrade.standards import d5456

_DECLARED = (
    *("method", "purpose", "tested_on", "witness", "thickness", "width", "length"),
    *("temperature", "humidity", "file_name", "file_digest"),
)


def archive_of(qualification: Qualification) -> Archive:
    """With the values as they were certified or, until then, as they stand."""
    product = qualification.product
    archive = Archive("scl-qualification", f"D5456 {product}, qualification {qualification.pk}")
    certified = Certification.objects.filter(qualification=qualification).first()
    record = certified.record if certified else assess(qualification).record
    options = {
        "product": product.name,
        "kind": product.kind,
        "choices": asdict(qualification.current_choices()),
        "reports": {report.topic: report.passed for report in qualification.reports.all()},
        "sets": [_add_set(archive, each) for each in qualification.sets.all()],
    }
    archive.add_json(OPTIONS, options)
    archive.add_json(RESULTS, record["properties"])
    archive.add_json("checklist.json", {"certified": bool(certified), "groups": record["groups"]})
    return archive


def _add_set(archive: Archive, specimens: SpecimenSet) -> dict[str, Any]:
    table, names = f"set-{specimens.pk}.csv", sorted(specimens.results)
    rows = zip(specimens.specimens, *(specimens.results[name] for name in names), strict=True)
    archive.add_table(table, ["specimen", *names], rows)
    withdrawn = specimens.withdrawal.reason if hasattr(specimens, "withdrawal") else None
    declared = {name: getattr(specimens, name) for name in _DECLARED}
    return {"table": table, **declared, "withdrawn": withdrawn}


def _series(archive: Archive, described: dict[str, Any]) -> d5456.Series:
    results: dict[str, list[float | None]] = {}
    for row in archive.rows(described["table"]):
        for name in row.keys() - {"specimen"}:
            results.setdefault(name, []).append(float(row[name]) if row[name] else None)
    return SpecimenSet(results=results, **{name: described[name] for name in _DECLARED}).series


@recomputes("scl-qualification")
def differences(archive: Archive) -> Iterator[str]:
    options = archive.json(OPTIONS)
    found = d5456.qualify(
        d5456.ProductType(options["kind"]),
        [_series(archive, each) for each in options["sets"] if each["withdrawn"] is None],
        {d5456.Topic(topic): passed for topic, passed in options["reports"].items()},
        Choice(figures=options["choices"]).chosen,
    )
    return archive.compare_json(RESULTS, properties_of(found))
