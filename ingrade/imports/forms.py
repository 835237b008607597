from typing import Any

from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.ui.forms import text_area
from ingrade.ui.uploads import TableField


def sent_file(request: HttpRequest) -> "UploadedFile[Any] | None":
    """The file that was chosen, or else the cells that were pasted."""
    file = request.FILES.get("file")
    if file is None and (cells := request.POST.get("pasted", "")).strip():
        return SimpleUploadedFile(gettext("Pasted cells") + ".tsv", cells.encode(errors="replace"))
    return file


class StartForm(forms.Form):
    file = TableField(
        label=_("File"), error_messages={"required": _("Choose a file, or paste its cells.")}
    )


class StoreForm(forms.Form):
    remember = forms.BooleanField(
        label=_("Read the next file with these headers the same way"), required=False, initial=True
    )
    is_history = forms.BooleanField(
        label=_("This is history: don't mail its alerts"),
        required=False,
        help_text=_(
            "They still show in the inbox. A signal of the last two days is mailed anyway."
        ),
    )

    def __init__(self, data: Any, *, alerts: bool, is_history: bool) -> None:
        super().__init__(data, initial={"is_history": is_history})
        if not alerts:
            del self.fields["is_history"]


class VoidForm(forms.Form):
    reason = text_area(_("Why it is void"))
