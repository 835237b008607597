import re
from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.ui.forms import PlantTimeField, edition_field, text_area, use_zone
from qc.quantities.history import Period
from qc.quantities.models import Quantity


class EdgeField(PlantTimeField):
    """A day or a time. As the end of a period it takes in all of that day, or of that minute."""

    default_error_messages = {"invalid": _("Type it as 2026-01-05, or as 2026-01-05 14:30.")}

    def __init__(self, *, is_end: bool = False, **options: Any) -> None:
        super().__init__(required=False, **options)
        self.is_end = is_end
        self.widget.attrs |= {"placeholder": _("YYYY-MM-DD hh:mm"), "size": 16}

    def to_python(self, value: Any) -> datetime | None:
        if isinstance(value, str) and re.fullmatch(r"\s*\d{4}-\d\d?-\d\d?\s*", value):
            value = f"{value.strip()} {'23:59' if self.is_end else '00:00'}"
        moment = super().to_python(value)
        if moment and self.is_end and not moment.second:
            return moment + timedelta(minutes=1, microseconds=-1)
        return moment


class PeriodForm(forms.Form):
    first = EdgeField(label=_("From"))
    last = EdgeField(label=_("To"), is_end=True)

    def __init__(self, data: Any, quantity: Quantity, **options: Any) -> None:
        super().__init__(data, **options)
        use_zone(self, quantity.plant.zone)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and first > last:
            self.add_error("last", _("The period ends before it begins."))

    @property
    def period(self) -> Period:
        return Period(self.cleaned_data["first"], self.cleaned_data["last"])


class FreezeForm(PeriodForm):
    reason = text_area(_("Why this period is a fair baseline"))
    seen = edition_field()
