"""Opening a backup, and refusing one that is damaged or from a newer version."""

import hashlib
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from pydantic import ValidationError

from ingrade import __version__
from ingrade.backups import manifest
from ingrade.facts import files
from ingrade.facts.schema import Schema
from ingrade.standards import InputError

_UNREADABLE = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@contextmanager
def opened(path: Path) -> Iterator[tuple[ZipFile, manifest.Manifest]]:
    """Every member has been read once, and has matched its checksum."""
    try:
        backup = ZipFile(path)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    except _UNREADABLE:
        raise InputError(f"{path} is not an InGrade backup, or was cut short.") from None
    with backup:
        found = _manifest(backup, path)
        for name, expected in found.sha256.items():
            if _digest(backup, name) != expected:
                raise damaged(path, f"{name} is missing, or doesn't match its checksum")
        yield backup, found


def is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as backup:
            return bool(manifest.Heading.model_validate_json(backup.read(manifest.NAME)))
    except (KeyError, *_UNREADABLE):
        return False


def damaged(path: Path, cause: object) -> InputError:
    return InputError(f"{path} is damaged: {cause}. Nothing was restored.")


def _manifest(backup: ZipFile, path: Path) -> manifest.Manifest:
    try:
        text = backup.read(manifest.NAME)
        heading = manifest.Heading.model_validate_json(text)
    except (KeyError, *_UNREADABLE):
        raise InputError(f"{path} is not an InGrade backup, or its manifest is damaged.") from None
    newer = InputError(
        f"{path} is from a newer InGrade ({heading.version}) than this one ({__version__}). "
        "Restore it with that version or a later one."
    )
    if heading.format > manifest.FORMAT or _release(heading.version) > _release(__version__):
        raise newer
    try:
        found = manifest.Manifest.model_validate_json(text)
    except ValidationError as error:
        raise damaged(path, f"its manifest has no valid {error.errors()[0]['loc'][0]}") from None
    if Schema().unknown(found.migrations):
        raise newer
    listed = {manifest.member_of(table) for table in found.tables}
    listed |= {f"files/{digest}" for digest in kept_files(found)}
    if odd := listed ^ found.sha256.keys() or listed ^ (set(backup.namelist()) - {manifest.NAME}):
        raise damaged(path, f"it and its manifest disagree about {min(odd)}")
    return found


def kept_files(found: manifest.Manifest) -> list[str]:
    names = (name.removeprefix("files/") for name in found.sha256)
    return [name for name in names if files.DIGEST.fullmatch(name)]


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d{1,9}", version)[:3]]


def _digest(backup: ZipFile, name: str) -> str | None:
    digest = hashlib.sha256()
    try:
        with backup.open(name) as member:
            while part := member.read(1 << 20):
                digest.update(part)
    except _UNREADABLE:
        return None
    return digest.hexdigest()
