from typing import Any

from django import forms
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import User
from ingrade.audit.models import Event
from ingrade.trail.search import SYSTEM
from ingrade.ui.forms import DayField


class SearchForm(forms.Form):
    person = forms.ChoiceField(label=_("Person"), required=False)
    first = DayField(label=_("From"), required=False)
    last = DayField(label=_("To"), required=False)

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data)
        acted = Event.objects.visible_to(user).filter(user=OuterRef("pk"))
        people = [(each.username, str(each)) for each in User.objects.filter(Exists(acted))]
        field = self.fields["person"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", _("Anyone")), *people, (SYSTEM, "InGrade")]

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", _("This is before the first day."))


class HeadForm(forms.Form):
    head = forms.CharField(
        label=_("Head of the chain"),
        max_length=1000,
        widget=forms.Textarea({"rows": 3, "spellcheck": "false"}),
        help_text=_("Paste the line that begins “Audit chain of”, or only its hash."),
    )
