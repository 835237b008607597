from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Plant, User, plants_of
from ingrade.alerts import attachments
from ingrade.alerts.mail_choices import zones_of
from ingrade.alerts.models import Alert, Area, MailChoice, Severity, Stage
from ingrade.ui.forms import edition_field, offer, text_area

_ANY = ("", _("Any"))
_LIMITS = lazy(attachments.limits, str)()


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.Field):
    """The action checks the files, as it does the API's."""

    def __init__(self) -> None:
        widget = _FilesInput({"accept": ",".join(f".{ending}" for ending in attachments.ENDINGS)})
        super().__init__(label=_("Files"), required=False, widget=widget, help_text=_LIMITS)

    def to_python(self, value: Any) -> Any:
        return list(value or ())


class NoteForm(forms.Form):
    text = text_area(_("Comment"), required=False)
    files = FilesField()  # type: ignore[assignment]
    edition = edition_field()


class AnswerForm(forms.Form):
    cause = text_area(_("Cause"), help_text=_("What you found."))
    action = text_area(_("Action"), help_text=_("What was done about it, and about the lumber."))
    files = FilesField()  # type: ignore[assignment]
    edition = edition_field()


class InboxForm(forms.Form):
    area = forms.ChoiceField(label=_("Kind"), required=False, choices=[_ANY, *Area.choices])
    plant = forms.ModelChoiceField(
        Plant.objects.none(), label=_("Plant"), required=False, empty_label=_ANY[1]
    )
    severity = forms.ChoiceField(
        label=_("Severity"), required=False, choices=[_ANY, *Severity.choices]
    )
    stage = forms.ChoiceField(label=_("Review"), required=False, choices=[_ANY, *Stage.choices])
    q = forms.CharField(label=_("Words"), required=False, max_length=200)
    topic = forms.CharField(required=False, max_length=120, widget=forms.HiddenInput)

    def __init__(self, query: QueryDict, user: User) -> None:
        super().__init__(query)
        offer(self, "plant", plants_of(user.posts))

    def narrow(self, alerts: QuerySet[Alert]) -> QuerySet[Alert]:
        if not self.is_valid():
            return alerts.none()
        chosen = {name: value for name, value in self.cleaned_data.items() if value}
        for word in chosen.pop("q", "").split():
            alerts = alerts.filter(Q(title__icontains=word) | Q(summary__icontains=word))
        return alerts.filter(**chosen)


class MailForm(forms.Form):
    is_digest = forms.TypedChoiceField(
        label=_("Mail me news of alerts"),
        choices=[(False, _("At once")), (True, _("Once a day, in a digest"))],
        coerce="True".__eq__,
        widget=forms.RadioSelect,
    )
    hour = forms.TypedChoiceField(
        label=_("The daily mail comes at"),
        choices=[(hour, f"{hour:02}:00") for hour in range(24)],
        coerce=int,
        help_text=_(
            "It also lists the alerts that wait for you. With nothing to tell, none comes."
        ),
    )

    def __init__(self, data: Any, choice: MailChoice) -> None:
        initial = {name: getattr(choice, name) for name in ("is_digest", "hour", "time_zone")}
        super().__init__(data, initial=initial)
        usual, *others = zones_of(choice.user)
        self.fields["time_zone"] = forms.ChoiceField(
            label=_("On the clock of"),
            required=False,
            choices=[("", usual), *((zone, zone) for zone in others)],
        )
