"""What alerts can be about. The app that owns a topic says who may see it."""

from collections.abc import Callable

from ingrade.accounts.models import User

_TOPICS: dict[str, Callable[[str, User], bool]] = {}


def register_topic(kind: str, sees: Callable[[str, User], bool]) -> None:
    _TOPICS[kind] = sees


def is_visible(kind: str, name: str, user: User) -> bool:
    return _TOPICS[kind](name, user)
