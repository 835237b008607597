from datetime import time
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import owner_of
from ingrade.accounts.models import User
from ingrade.issued.kinds import Kind
from ingrade.issued.periods import Every
from ingrade.issued.readers import readers_of
from ingrade.mail import outbox
from ingrade.ui.forms import DayField


class _ReportForm(forms.Form):
    """Its choices of shift and of people are those of all its subjects; the action narrows them."""

    subject = forms.TypedChoiceField()
    shift = forms.ChoiceField(label=_("Shift"), required=False)
    si = forms.BooleanField(label=_("In SI units"), required=False)
    recipients = forms.MultipleChoiceField(
        label=_("Mail it to"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("They also get any later issue, for as long as they may see it."),
    )

    def __init__(
        self, data: Any, kind: Kind[Any], user: User, subjects: list[Any], **initial: object
    ) -> None:
        super().__init__(data, initial={"si": user.si, **initial})
        named = {str(getattr(each, kind.named_by)): each for each in subjects}
        self.fields["subject"] = forms.TypedChoiceField(
            label=kind.subject_label,
            choices=[(name, kind.label(each)) for name, each in named.items()],
            coerce=named.__getitem__,
        )
        owners = {owner_of(owner): owner for owner in map(kind.owner, subjects)}
        readers = {user for owner in owners.values() for user in readers_of(owner)}
        self._offer("recipients", sorted((each.username, str(each)) for each in readers))
        if not outbox.is_on():
            self.fields["recipients"].help_text = _("Mail is off on this server, so none is sent.")
        if kind.by_shift:
            shifts = {each.name for _id, plant in owners if plant for each in plant.shifts.all()}
            self._offer("shift", [("", _("Every shift")), *((n, n) for n in sorted(shifts))])
        else:
            del self.fields["shift"]

    def _offer(self, name: str, choices: list[Any]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = choices


class RequestForm(_ReportForm):
    first = DayField(label=_("First day"))
    last = DayField(label=_("Last day"))
    field_order = ["subject", "first", "last", "shift"]


class ScheduleForm(_ReportForm):
    every = forms.TypedChoiceField(
        label=_("How often"),
        choices=Every.choices,
        coerce=Every,
        help_text=_("Each covers the day, week, month or year before."),
    )
    at = forms.TimeField(
        label=_("At"),
        initial=time(7),
        widget=forms.TimeInput({"type": "time"}, format="%H:%M"),
        help_text=_(
            "On the plant's clock. An agency's summary goes by its westernmost plant, and a "
            "monitoring program by UTC."
        ),
    )
    field_order = ["subject", "every", "at", "shift"]


class SignForm(forms.Form):
    number = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=2**30)
    note = forms.CharField(
        label=_("Note"), required=False, max_length=1000, widget=forms.Textarea({"rows": 2})
    )
