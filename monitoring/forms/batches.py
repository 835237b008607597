from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.models import DataSet
from ingrade.accounts.actors import Actor
from ingrade.ui.forms import DayField, text_area
from monitoring.cells import data_sets_of
from monitoring.forms.fields import GRADES, SIZES, TestsForm
from monitoring.forms.programs import offer_sources
from monitoring.history import History, today
from monitoring.permissions import DECIDE
from monitoring.wording import MOVED_ON

_AS_FILE = [("", _("As the file says"))]


class DataForm(TestsForm):
    stored = forms.ChoiceField(label=_("Or a data set that is stored here"), required=False)
    grade = forms.ChoiceField(label=_("Grade"), choices=_AS_FILE + GRADES, required=False)
    size = forms.ChoiceField(label=_("Size"), choices=_AS_FILE + SIZES, required=False)
    tested_on = DayField(
        label=_("Day of the last test"),
        required=False,
        help_text=_("Or the file's last date, or today"),
    )
    justification = text_area(
        _("Why another test method is comparable"),
        required=False,
        help_text=_("Needed where the method isn't the baseline's (D1990 14.2)"),
    )
    close = forms.BooleanField(
        label=_("This completes the round: close it"),
        required=False,
        help_text=_("Closing decides. Until then the result is provisional, and raises no alert."),
    )
    reason = forms.CharField(
        label=_("If it closes short of its plan, why"), required=False, max_length=4000
    )

    position = forms.CharField(widget=forms.HiddenInput, required=False)

    groups = {
        "cell": ("tested_on", "grade", "size"),
        "tests": ("span", "test_method", "loading", "meter"),
        "closing": ("close", "reason"),
    }

    def __init__(self, data: Any, files: Any, history: History, actor: Actor) -> None:
        program, found, user = history.program, history.open_round, actor.person()
        baseline = found.baseline if found else program.baseline_on(today())
        like = [*data_sets_of(baseline)[:1], *(found.data_sets() if found else ())][-1]
        initial = {name: getattr(like, name) for name in ("test_method", "loading", "meter")}
        if found and (batch := found.batches.last()):
            initial["justification"] = batch.justification
        super().__init__(data, files, initial=initial | {"position": history.position})
        self.now_at = history.position
        self.si = user.si
        if len({target[:2] for target in (found or program).targets}) == 1:
            del self.fields["grade"], self.fields["size"]
        if not actor.may(DECIDE, program):
            self.groups = self.groups | {"closing": ()}
        used = DataSet.objects.filter(pk__in=program.rounds.values("batches__data_set"))
        stored = (
            DataSet.objects.visible_to(user).current().filter(organisation=program.organisation)
        )
        stored = stored.exclude(pk__in=used).exclude(pk__in=[d.pk for d in data_sets_of(baseline)])
        self.sources = {str(data_set.pk): data_set for data_set in stored.order_by("-pk")[:200]}
        offer_sources(self, self.sources)

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("position") not in ("", self.now_at):
            self.add_error(None, MOVED_ON)
        if "file" not in self.errors and bool(given.get("file")) == bool(given.get("stored")):
            self.add_error("file", _("Give one file, or one data set that is stored here."))
