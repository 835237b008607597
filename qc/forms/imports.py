from django import forms
from django.utils.translation import gettext_lazy as _

from ingrade.ui.uploads import TableField


class ImportForm(forms.Form):
    file = TableField(label=_("File"), help_text=_("CSV, TSV, XLSX, XLS or ODS"))
