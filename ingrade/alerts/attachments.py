"""Files that go with an answer or a comment."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from django.core.files import File
from django.http import FileResponse
from django.utils.translation import gettext as _

from ingrade.alerts.models import Attachment
from ingrade.facts.files import keep, path_of
from ingrade.standards import InputError

MOST_FILES = 5
MOST_MEGABYTES = 10
# Nothing that a reviewer's computer would run when it is opened.
ENDINGS = ("pdf", "jpg", "jpeg", "png", "heic", "webp", "txt", "csv", "xlsx", "docx")

Upload = File[Any]


def limits() -> str:
    text = _("Up to %(files)d files of %(size)d MB each: %(endings)s.")
    return text % {"files": MOST_FILES, "size": MOST_MEGABYTES, "endings": ", ".join(ENDINGS)}


def keep_all(uploads: Sequence[Upload]) -> list[Attachment]:
    """Keeps all or none. Returns unsaved rows."""
    if len(uploads) > MOST_FILES:
        raise InputError(f"{_('There are too many files.')} {limits()}", field="files")
    names = [_checked_name(upload) for upload in uploads]
    return [
        Attachment(name=name, digest=keep(upload.read()), size=upload.size)
        for name, upload in zip(names, uploads, strict=True)
    ]


def _checked_name(upload: Upload) -> str:
    # Unseen characters can make a name read backwards, and so disguise its ending.
    seen = "".join(c for c in upload.name or "" if not unicodedata.category(c).startswith("C"))
    name = re.sub(r'[/\\:*?"<>|]+', " ", seen).strip()[-150:]
    if "." not in name or name.rpartition(".")[2].lower() not in ENDINGS:
        cause = _("“%s” is not a kind of file that can be attached.")
    elif upload.size > MOST_MEGABYTES * 2**20:
        cause = _("“%s” is too large.")
    elif not upload.size:
        cause = _("“%s” is empty.")
    else:
        return name
    raise InputError(f"{cause % name} {limits()}", field="files")


def download(file: Attachment) -> FileResponse:
    """Always saved and never shown, whatever the content is."""
    return FileResponse(
        path_of(file.digest).open("rb"),
        as_attachment=True,
        filename=file.name,
        content_type="application/octet-stream",
    )
