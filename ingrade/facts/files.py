"""Files that users gave, kept under the hash of their content so that they can't change."""

import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import IO

from django.conf import settings
from django.db import models

DIGEST = re.compile("[0-9a-f]{64}")


def path_of(digest: str) -> Path:
    return Path(settings.DATA_FOLDER) / "files" / digest[:2] / digest


def keep(content: bytes | Path) -> str:
    """Returns the digest. Call it before the transaction that refers to the file."""
    with content.open("rb") if isinstance(content, Path) else BytesIO(content) as source:
        digest = hashlib.file_digest(source, "sha256").hexdigest()
        path = path_of(digest)
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            source.seek(0)
            with written_whole(path) as file:
                shutil.copyfileobj(source, file)
    return digest


def columns_of(model: type[models.Model]) -> list[str]:
    """Those that hold a kept file's digest: `file_digest`, and any in the model's `kept_files`."""
    usual = [field.name for field in model._meta.fields if field.name == "file_digest"]
    return [*usual, *getattr(model, "kept_files", ())]


def kept() -> list[Path]:
    found = Path(settings.DATA_FOLDER).glob("files/??/*")
    return sorted(path for path in found if DIGEST.fullmatch(path.name))


@contextmanager
def written_whole(path: Path) -> Iterator[IO[bytes]]:
    """A file that only its owner may read, and that takes its name once it is all on the disk."""
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name[:80]}.", suffix=".part")
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(handle)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def clean_name(name: str) -> str:
    """As it can be stored, with its ending."""
    return name.replace("\0", "").encode(errors="replace").decode()[-200:]
