"""Apps offer the values that they publish here, from their `panels` module."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from urllib.parse import urlencode

from django.urls import reverse
from django_stubs_ext import StrOrPromise

from derivation.models import Derivation
from ingrade.accounts.models import User
from ingrade.standards.end_use import Kind, Published


@dataclass(frozen=True)
class Offer:
    """One grade or product in force. `key` is unique in its source; `caution` is shown above it."""

    key: str
    name: str
    published: Published
    url: str = ""
    caution: str = ""


Offers = Callable[[User], Iterable[Offer]]


@dataclass(frozen=True)
class Source:
    name: str
    label: StrOrPromise
    kind: Kind
    order: int
    offers: Offers


_SOURCES: dict[str, Source] = {}
# What other apps know against a derivation's values, as sentences.
DOUBTS: list[Callable[[Derivation], Iterable[str]]] = []


def source(name: str, label: StrOrPromise, kind: Kind, *, order: int) -> Callable[[Offers], Offers]:
    """Registers a function that gives only what its user may see."""

    def register(offers: Offers) -> Offers:
        _SOURCES[name] = Source(name, label, kind, order, offers)
        return offers

    return register


def sources() -> list[Source]:
    return sorted(_SOURCES.values(), key=lambda one: one.order)


def end_use_url(name: str, key: object) -> str:
    """The page, opened on one of a source's offers."""
    return f"{reverse('end_use:adjust')}?{urlencode({'published': f'{name}:{key}'})}"
