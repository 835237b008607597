"""Putting a route's input through its page's form, so that both have one set of rules."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.translation import gettext as _
from pydantic import BaseModel

from ingrade.api.errors import faults_of
from ingrade.standards import InputError
from ingrade.ui.forms import use_zone

_Form = TypeVar("_Form", bound=forms.BaseForm)


def typed(given: BaseModel | Mapping[str, Any], *others: str, **more: Any) -> dict[str, Any]:
    """As it would be typed into a form. `others` are the keys that aren't for this form."""
    values = dict(given) | more
    return {
        "seen" if name == "edition" else name.removesuffix("_id"): _text(value)
        for name, value in values.items()
        if name not in others
    }


def changed(blank: forms.BaseForm, given: BaseModel, *others: str, **more: Any) -> dict[str, Any]:
    """The form as its page opens it, with what was sent typed over."""
    shown = {field.name: field.value() for field in blank}
    sent = {name: getattr(given, name) for name in given.model_fields_set}
    return shown | typed(sent, *others, **more)


def _text(value: Any) -> Any:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, list):
        return [_text(each) for each in value]
    if isinstance(value, date):
        return value.isoformat()
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def in_psi(value: Decimal | None) -> str | None:
    """With its unit, or a form would take 1.6 for an E in 10^6 psi."""
    return None if value is None else f"{value:f} psi"


def valid(form: _Form, zone: ZoneInfo | None = None, *, unused: set[str] | None = None) -> _Form:
    """A value that the form has no use for is refused, not dropped."""
    if zone:
        use_zone(form, zone)
    used = form.fields.keys() - (unused or set())
    if spare := [name for name, value in form.data.items() if value and name not in used]:
        raise ValidationError({name: _("This doesn't apply here.") for name in spare})
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    return form


@contextmanager
def renamed(names: Mapping[str, str]) -> Iterator[None]:
    """Errors about a form's or an action's fields get the API's names for them."""
    try:
        yield
    except (InputError, ValidationError) as problem:
        faults: dict[str, list[str]] = {}
        for field, cause in faults_of(problem):
            name = names.get(field, field) if field else NON_FIELD_ERRORS
            faults.setdefault(name, []).append(cause)
        raise ValidationError(faults) from None
