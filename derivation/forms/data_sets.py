from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from derivation.actions.data_sets import store_data_set
from derivation.forms.fields import MeasureField, use_units
from derivation.models import DataSet
from derivation.models.data_sets import LOADINGS, METERS
from derivation.permissions import KEEP_DATA
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation, User
from ingrade.standards.d1990 import Grade
from ingrade.tables import ReadOptions
from ingrade.ui.forms import DayField, text_area
from ingrade.ui.uploads import TableField

_DECLARED = ("species", "grade", "size", "span")
_TESTING = ("test_method", "loading", "meter", "tested_from", "tested_to")


class DataSetForm(forms.Form):
    """Shown by derivation/upload.html, beside a `Reading` named `reading`."""

    file = TableField(label=_("File"), help_text=_("CSV, TSV, XLSX, XLS or ODS"))
    name = forms.CharField(
        label=_("Name"), max_length=120, required=False, help_text=_("The file's name, if empty")
    )
    species = forms.CharField(label=_("Species"), max_length=120, required=False)
    grade = forms.ChoiceField(
        label=_("Grade"), required=False, choices=[("", "–"), *((g.value, g.value) for g in Grade)]
    )
    size = forms.CharField(label=_("Size"), max_length=20, required=False, help_text=_("As in 2x4"))
    span = MeasureField("span", label=_("Span or gauge length"), help_text=_("As in 59.5 in"))
    test_method = forms.CharField(
        label=_("Test method"), max_length=200, required=False, help_text=_("As in ASTM D4761")
    )
    loading = forms.ChoiceField(label=_("Bending load"), choices=LOADINGS)
    meter = forms.ChoiceField(label=_("Moisture content"), choices=METERS, required=False)
    tested_from = DayField(label=_("First test"), required=False)
    tested_to = DayField(label=_("Last test"), required=False)

    def __init__(self, data: Any, files: Any, user: User, **options: Any) -> None:
        super().__init__(data, files if data is not None else None, **options)
        use_units(self, user.si)

    def others(self) -> list[forms.BoundField]:
        return [
            field
            for field in self.visible_fields()
            if field.name not in ("file", *_DECLARED, *_TESTING)
        ]

    def declared(self) -> list[forms.BoundField]:
        return [self[name] for name in _DECLARED if name in self.fields]

    def store(
        self, actor: Actor, agency: Organisation, options: ReadOptions, **more: Any
    ) -> DataSet:
        content, file_name = self.cleaned_data["file"].read(), self.cleaned_data["file"].name
        given = {n: self.cleaned_data[n] for n in (*_DECLARED, *_TESTING) if n in self.fields}
        given["name"] = self.cleaned_data["name"] or file_name.rsplit(".", 1)[0][:120]
        return store_data_set(actor, agency, content, file_name, options, **(given | more))


class UploadForm(DataSetForm):
    agency = forms.ModelChoiceField(
        Organisation.objects.none(), label=_("Agency"), empty_label=None
    )

    def __init__(self, data: Any, files: Any, user: User) -> None:
        super().__init__(data, files, user)
        field: Any = self.fields["agency"]
        field.queryset = agencies = KEEP_DATA.organisations(user)
        if len(agencies) == 1:
            field.initial, field.disabled, field.widget = agencies[0], True, forms.HiddenInput()


class CorrectionForm(DataSetForm):
    file = TableField(
        label=_("Corrected file"),
        required=False,
        help_text=_("If empty, the same file is read again"),
    )
    reason = text_area(_("Why it is corrected"))

    def __init__(self, data: Any, files: Any, user: User, old: DataSet) -> None:
        initial = {name: getattr(old, name) for name in ("name", *_DECLARED, *_TESTING)}
        initial["span"] = f"{old.span} in" if old.span else ""
        super().__init__(data, files, user, initial=initial)
        self.old = old
