from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.ui.forms import DayField
from qc.scl.models import Record

Kind = Record.Kind
_FILE_BYTES = 20_000_000
# The fields of each kind, with their labels.
_LABELS: dict[str, dict[str, Any]] = {
    Kind.TESTER: {
        "subject": _("Name, as in their login or in the files"),
        "day": _("From"),
        "until": _("Until, if it expires"),
        "passed": _("Qualified. Clear this to withdraw a qualification"),
        "text": _("Note"),
    },
    Kind.CALIBRATION: {
        "subject": _("Equipment"),
        "day": _("Calibrated on"),
        "done_by": _("Calibrated by"),
        "passed": _("It was within its tolerance"),
        "until": _("Next one due"),
        "text": _("Readings and adjustments"),
    },
    Kind.REVISION: {"subject": _("Revision"), "day": _("Issued on"), "text": _("What changed")},
    Kind.APPROVAL: {"day": _("Approved on"), "text": _("Note")},
    Kind.VISIT: {"day": _("Visited on"), "text": _("What was inspected")},
    Kind.FINDING: {"day": _("Found on"), "text": _("The finding"), "until": _("To be fixed by")},
    Kind.RESPONSE: {"day": _("Done on"), "text": _("What was done")},
    Kind.CLOSURE: {"day": _("Closed on"), "text": _("Why it is closed")},
}


class RecordForm(forms.Form):
    subject = forms.CharField(max_length=100)
    day = DayField()
    done_by = forms.CharField(max_length=100)
    passed = forms.BooleanField(required=False, initial=True)
    until = DayField(required=False)
    text = forms.CharField(required=False, max_length=4000, widget=forms.Textarea({"rows": 3}))
    file = forms.FileField(label=_("The document"), required=False, help_text=_("Up to 20 MB"))

    def __init__(self, data: Any, files: Any, kind: str, **options: Any) -> None:
        super().__init__(data, files if data is not None else None, **options)
        self.kind = kind
        self.fields = {name: self.fields[name] for name in (*_LABELS[kind], "file")}
        for name, label in _LABELS[kind].items():
            self.fields[name].label = label
        if kind == Kind.CALIBRATION:
            self.fields["until"].required = True

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        if file and file.size > _FILE_BYTES:
            raise forms.ValidationError(gettext("The file is over 20 MB."))
        return file

    def record(self, parent: Record | None) -> tuple[Record, bytes]:
        file = self.cleaned_data["file"]
        stated = {name: self.cleaned_data[name] for name in _LABELS[self.kind]}
        record = Record(
            kind=self.kind, parent=parent, file_name=file.name if file else "", **stated
        )
        return record, file.read() if file else b""
