"""Telling the apps above that a data set changed, so that they can recompute from it."""

from collections.abc import Callable

from derivation.models import DataSet
from derivation.outdated import flag_publications
from ingrade.accounts.actors import Actor

Hook = Callable[[Actor, DataSet], None]
_hooks: list[Hook] = []


def on_change(hook: Hook) -> Hook:
    """The hook runs in the transaction of a correction, void, exclusion or reinstatement.

    For a correction it is given the new version.
    """
    _hooks.append(hook)
    return hook


def announce(actor: Actor, data_set: DataSet) -> None:
    for hook in _hooks:
        hook(actor, data_set)
    flag_publications(actor, data_set)
