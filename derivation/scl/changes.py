"""Telling the apps above that a product's values, or its process, changed."""

from collections.abc import Callable

from derivation.scl.models import CertifiedValues, ProcessChange, Product
from ingrade.accounts.actors import Actor

Hook = Callable[[Actor, Product, CertifiedValues | ProcessChange], None]
_hooks: list[Hook] = []


def on_change(hook: Hook) -> Hook:
    """The hook runs in the transaction that stores the cause, before its audit event."""
    _hooks.append(hook)
    return hook


def announce(actor: Actor, cause: CertifiedValues | ProcessChange) -> None:
    for hook in _hooks:
        hook(actor, cause.product, cause)
