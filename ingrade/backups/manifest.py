"""What a backup says of itself. The backup is a ZIP file, and this is its `manifest.json`."""

from typing import Literal

from django.utils.crypto import salted_hmac
from pydantic import AwareDatetime, BaseModel

NAME = "manifest.json"
FORMAT = 1


class Table(BaseModel):
    columns: list[str]
    rows: int


class Heading(BaseModel):
    """The part that every format, earlier or later, begins with."""

    kind: Literal["ingrade-backup"]
    format: int
    version: str


class Manifest(Heading):
    taken_at: AwareDatetime
    engine: str
    key_mark: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    sha256: dict[str, str]  # of every other member


def member_of(table: str) -> str:
    return f"tables/{table}.jsonl"


def key_mark() -> str:
    """Tells one secret key from another without giving either away."""
    return salted_hmac("ingrade.backups", "", algorithm="sha256").hexdigest()[:12]
