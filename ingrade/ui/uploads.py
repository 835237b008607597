from typing import Any

from django import forms

from ingrade.tables import limits


class TableField(forms.FileField):
    """Its widget tells page.js the limit, so that a file past it is refused before it is sent."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"data-most-bytes": limits.FILE_BYTES, "data-too-large": str(limits.too_large())}

    def clean(self, data: Any, initial: Any = None) -> Any:
        file = super().clean(data, initial)
        if file and (file.size or 0) > limits.FILE_BYTES:
            raise forms.ValidationError(str(limits.too_large()))
        return file
