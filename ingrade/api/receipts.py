"""`Idempotency-Key`: a write that is sent again takes effect once, and gets the same answer.

The receipt is inserted in the action's own transaction, so it exists exactly if the write took
effect, and of two requests at once its primary key lets one commit. Nothing is locked while an
action computes, and a request that fails or dies leaves its key free.
"""

import json
import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from datetime import timedelta
from typing import Any
from uuid import uuid4

from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.api import ApiRequest
from ingrade.api.bodies import file_digests
from ingrade.api.models import Receipt
from ingrade.audit.chain import sha256
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.text import clean_text

HEADER = "Idempotency-Key"
LONGEST_KEY = 200
# How long a request that has taken effect may need to store its answer.
_PATIENCE = timedelta(seconds=10)


class _Overtaken(Exception):
    """Another request with this key has taken effect. Raising this undoes ours."""


def once(
    request: ApiRequest, content: Any, run: Callable[[], HttpResponse], *, is_brief: bool
) -> HttpResponse:
    """A brief write commits together with its answer, so that no crash can come between them."""
    actor = request.auth
    if not (key := clean_text(request.headers.get(HEADER, ""), HEADER, LONGEST_KEY)):
        return run()
    identity = sha256(json.dumps([actor.person().pk, request.method, request.path_info, key]))
    digest, attempt = _digest(request, content), uuid4()
    receipts = Receipt.objects.filter(pk=identity)
    if earlier := receipts.first():
        return _again(earlier, digest)

    def claim() -> None:
        ours = {"digest": digest, "attempt": attempt}
        if Receipt.objects.get_or_create(pk=identity, defaults=ours)[0].attempt != attempt:
            raise _Overtaken

    request.auth = replace(actor, on_write=claim)
    try:
        with transaction.atomic() if is_brief else nullcontext():
            response = run()
            if response.status_code < 400:
                answer = {"status": response.status_code, "answer": response.content.decode()}
                if not receipts.filter(attempt=attempt).update(**answer):
                    claim()  # it found nothing to change
                    receipts.update(**answer)
                return response
            if is_brief:
                transaction.set_rollback(True)
    except _Overtaken:
        return _again(receipts.get(), digest)
    # It may have been refused only because its twin came first.
    earlier = receipts.exclude(attempt=attempt).first()
    return _again(earlier, digest) if earlier else response


def _digest(request: ApiRequest, content: Any) -> str:
    if isinstance(content, dict):
        # A quick hash of a password would let whoever reads a backup guess it.
        content = {name: value for name, value in content.items() if name != "password"}
    sent = [sorted(request.GET.lists()), content, file_digests(request)]
    return sha256(json.dumps(sent, sort_keys=True))


def _again(receipt: Receipt, digest: str) -> HttpResponse:
    if receipt.digest != digest:
        raise InputError(_("This key was already used here, with other values."), field=HEADER)
    deadline = (
        time.monotonic() + min(receipt.at + _PATIENCE - timezone.now(), _PATIENCE).total_seconds()
    )
    while receipt.status is None:
        if time.monotonic() > deadline:
            raise Refused(
                _("This request has been carried out, but its answer was lost. Read the record.")
            )
        time.sleep(0.05)
        receipt.refresh_from_db()
    return HttpResponse(
        receipt.answer,
        "application/json; charset=utf-8",
        receipt.status,
        headers={"Idempotent-Replayed": "true"},
    )
