"""Files that users gave, kept under the hash of their content so that they can't change."""

import hashlib
import os
import tempfile
from pathlib import Path

from django.conf import settings


def path_of(digest: str) -> Path:
    return Path(settings.DATA_FOLDER) / "files" / digest[:2] / digest


def keep(content: bytes) -> str:
    """Returns the digest. Call it before the transaction that refers to the file."""
    digest = hashlib.sha256(content).hexdigest()
    path = path_of(digest)
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, draft = tempfile.mkstemp(dir=path.parent)
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(handle)
        Path(draft).replace(path)
    return digest
