from datetime import date, datetime
from typing import Any, Literal

from ninja import Field, Schema

from derivation.claims import every_claim
from derivation.diagnostics import Check, checks_of
from derivation.models import DataSet, Derivation
from derivation.outdated import changes_since


class DataSetOut(Schema):
    id: int
    name: str
    species: str
    grade: str
    size: str
    span: float | None
    test_method: str
    loading: str
    meter: str
    tested_from: date | None
    tested_to: date | None
    stored_at: datetime
    piece_count: int
    properties: list[str]
    file_name: str
    file_digest: str
    notes: list[str] = Field(description="What the reader assumed")
    supersedes_id: int | None
    is_current: bool
    excluded: list[int] = Field(description="The numbers of the pieces that are left out")

    @staticmethod
    def resolve_excluded(data_set: DataSet) -> list[int]:
        choices = data_set.exclusions.all()
        return sorted(choice.number for choice in choices if not hasattr(choice, "reinstatement"))


class PieceOut(Schema):
    number: int
    row: int
    piece: str
    species: str
    grade: str
    size: str
    mill: str
    region: str
    lot: str
    failure_code: str
    pith: str
    note: str
    broke: bool | None
    entered: dict[str, tuple[str, str]] = Field(description="Each value and its unit, as entered")


class CheckOut(Schema):
    number: int
    name: str
    clause: str
    outcome: Literal["passed", "failed", "overridden", "not_run"]
    detail: str
    overridden_by: str | None = Field(None, alias="override.by.username")
    reason: str | None = Field(None, alias="override.reason")


class DerivationOut(Schema):
    id: int
    name: str
    species: str
    state: Derivation.State
    created_at: datetime
    effective_on: date | None = Field(None, alias="publication.effective_on")


class DerivationDetail(DerivationOut):
    data_sets: list[int]
    options: dict[str, Any]
    version: str | None = Field(None, alias="result.version")
    error: str | None
    data_changed: bool
    by_size: dict[str, dict[str, dict[str, int]]] = Field(
        description="The design values that may be claimed, by grade, size and fb, ft, fc or e"
    )
    characteristic: dict[str, dict[str, float]]
    checks: list[CheckOut]

    @staticmethod
    def resolve_data_sets(derivation: Derivation) -> list[int]:
        return [source.data_set_id for source in derivation.sources.all()]

    @staticmethod
    def resolve_error(derivation: Derivation) -> str | None:
        return (derivation.result.error or None) if hasattr(derivation, "result") else None

    @staticmethod
    def resolve_data_changed(derivation: Derivation) -> bool:
        return bool(changes_since(derivation))

    @staticmethod
    def resolve_by_size(derivation: Derivation) -> dict[str, dict[str, dict[str, int]]]:
        grades: dict[str, dict[str, dict[str, int]]] = {}
        for claim in every_claim(derivation.result.found) if derivation.is_computed else ():
            values = {name: found.value for name, found in claim.values.items()}
            grades.setdefault(claim.grade, {})[claim.size] = values
        return grades

    @staticmethod
    def resolve_checks(derivation: Derivation) -> list[Check]:
        return checks_of(derivation) if derivation.is_computed else []
