"""What every form page shares."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingrade.errors import Refused
from ingrade.standards import InputError


class BoundField(forms.BoundField):
    def label_tag(self, *args: Any, **kwargs: Any) -> Any:
        kwargs["label_suffix"] = ""
        return super().label_tag(*args, **kwargs)


class Renderer(TemplatesSetting):
    form_template_name = "ui/form.html"
    field_template_name = "ui/field.html"
    bound_field_class = BoundField


def posted(request: HttpRequest) -> Any:
    """A form's data: None until it is submitted."""
    return request.POST if request.method == "POST" else None


@contextmanager
def errors_on(*shown: forms.BaseForm) -> Iterator[None]:
    """Show an action's refusal on a page's forms, which keep what was typed."""

    def add(field: str | None, cause: Any) -> None:
        for form in shown:
            if field and field in form.fields and not form[field].is_hidden:
                return form.add_error(field, cause)
        return shown[0].add_error(None, cause)

    try:
        yield
    except InputError as error:
        add(error.field, str(error))
    except Refused as error:
        add(None, str(error))
    except ValidationError as error:
        for field, causes in error.update_error_dict({}).items():
            add(field, causes)


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    title: StrOrPromise,
    *,
    submit: StrOrPromise = "",
    back: str = "",
    template: str = "ui/form_page.html",
    **context: object,
) -> HttpResponse:
    page = {"form": form, "title": title, "submit": submit or _("Save"), "back": back}
    return render(request, template, page | context)


def offer(form: forms.BaseForm, name: str, choices: QuerySet[Any]) -> None:
    """Limit a model choice to what this user may see."""
    field = form.fields[name]
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset = choices


def edition_field() -> forms.IntegerField:
    """Carries the edition that the form was opened on; see `Editable`."""
    return forms.IntegerField(widget=forms.HiddenInput, initial=0, min_value=0, max_value=2**30)


def text_area(label: StrOrPromise, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(label=label, max_length=4000, widget=widget, **options)


class DayField(forms.DateField):
    def __init__(self, **options: Any) -> None:
        widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
        super().__init__(input_formats=["%Y-%m-%d"], widget=widget, **options)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1900 <= value.year <= 2200:
            raise ValidationError(self.error_messages["invalid"])


class PlantTimeField(forms.DateTimeField):
    """A time on the plant's clock, whatever the server's or the browser's zone. Set `zone`."""

    zone = ZoneInfo("UTC")
    default_error_messages = {
        "invalid": _("Type the time as 2026-01-05 14:30, or as 14:30 for today."),
        "ambiguous_timezone": _(
            "The clocks changed then, so this time came twice or not at all. "
            "Add the offset from UTC, as in 2026-11-01 01:30-07:00."
        ),
    }

    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput({"autocomplete": "off"})
        super().__init__(input_formats=["%Y-%m-%d %H:%M"], widget=widget, **options)

    def to_python(self, value: Any) -> datetime | None:
        if isinstance(value, str) and (value := value.strip()):
            if ":" not in value:
                raise ValidationError(self.error_messages["invalid"])
            if len(value) <= len("14:30"):
                value = f"{timezone.now().astimezone(self.zone):%Y-%m-%d} {value}"
        try:
            with timezone.override(self.zone):
                moment: datetime | None = super().to_python(value)
        except ValidationError as error:
            raise ValidationError(self.error_messages[str(error.code)]) from None
        if moment and not 1900 <= moment.year <= 2200:
            raise ValidationError(self.error_messages["invalid"])
        return moment.astimezone(UTC) if moment else None

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, datetime):
            return value
        local = value.astimezone(self.zone)
        is_repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
        return (local if is_repeated else local.replace(tzinfo=None)).isoformat(" ", "minutes")


def use_zone(form: forms.BaseForm, zone: ZoneInfo) -> None:
    for field in form.fields.values():
        if isinstance(field, PlantTimeField):
            field.zone = zone
