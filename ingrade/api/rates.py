"""Each token's requests a minute, counted in the database that every process shares.

A process adds its count there only at each hundredth of the limit, so a quiet client's reads
write nothing, and each process can let through at most that hundredth too many.
"""

import threading
import time
from dataclasses import dataclass
from functools import lru_cache

from django.conf import settings
from django.db import transaction

from ingrade.accounts.models import Token
from ingrade.api.models import Usage

_STEPS = 100
_lock = threading.Lock()


@dataclass
class _Tally:
    unshared: int = 0
    is_spent: bool = False


@lru_cache(maxsize=4096)
def tally_of(digest: str, minute: int) -> _Tally:
    return _Tally()


def seconds_to_wait(token: Token) -> int:
    """Counts the request. Zero if it may go ahead."""
    if not (limit := settings.API_RATE):
        return 0
    minute, second = divmod(int(time.time()), 60)
    step = max(1, limit // _STEPS)
    with _lock:
        tally = tally_of(token.digest, minute)
        if tally.is_spent:
            return 60 - second
        tally.unshared = (tally.unshared + 1) % step
        if tally.unshared:
            return 0
    total = _share(token, minute, step)
    if total >= limit:
        tally.is_spent = True
    return 60 - second if total > limit else 0


@transaction.atomic
def _share(token: Token, minute: int, requests: int) -> int:
    rows = Usage.objects.select_for_update()
    usage, _ = rows.get_or_create(token=token, defaults={"minute": minute, "requests": 0})
    if usage.minute < minute or usage.minute > minute + 1:  # or the clock was set back
        usage.minute, usage.requests = minute, 0
    usage.requests += requests
    usage.save()
    return usage.requests
