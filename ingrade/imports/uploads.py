"""Keeping a file while it waits, and forgetting it if nothing came of it."""

import hashlib
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from ingrade.accounts.models import User
from ingrade.facts import files
from ingrade.imports.models import State, Upload
from ingrade.tables import limits

KEPT_FOR = timedelta(days=7)


def receive(user: User | None, content: bytes, name: str) -> Upload:
    if len(content) > limits.FILE_BYTES:
        raise limits.too_large()
    digest = hashlib.sha256(content).hexdigest()
    upload = Upload(by=user, name=files.clean_name(name), digest=digest, size=len(content))
    upload.draft.parent.mkdir(parents=True, exist_ok=True)
    with files.written_whole(upload.draft) as file:
        file.write(content)
    upload.save()
    return upload


def forget_old() -> None:
    before = timezone.now() - KEPT_FOR
    unused = Q(imported=None) | Q(imported__state__in=(State.READY, State.FAULTY))
    idle = Q(imported__state=State.STORED, imported__outcome__new=0)
    Upload.objects.filter(unused | idle, at__lt=before).delete()
    busy = Upload.objects.filter(imported__state__in=(State.READING, State.STORING))
    needed = {upload.draft for upload in busy}
    for path in Upload().draft.parent.glob("*"):
        if path not in needed and path.stat().st_mtime < before.timestamp():
            path.unlink(missing_ok=True)
