"""The preview, questions, mapping and error list, for a file that is one field of a larger form.

    reading = Reading(request, "data_sets", read_file)
    form = UploadForm(posted(request), reading.files)
    if reading.accepts(form):
        with reading.storing(form):
            return redirect(store(form.cleaned_data["file"], reading.options))

The template includes imports/file.html in place of the field, and imports/reading.html below it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _

from ingrade.facts import files
from ingrade.imports import mappings, uploads
from ingrade.imports.columns import Expected, template_query
from ingrade.imports.forms import sent_file
from ingrade.imports.models import Upload
from ingrade.imports.options import OptionsForm
from ingrade.imports.previews import Preview, attempt, figures_of, preview_of
from ingrade.imports.shown import Shown
from ingrade.standards import InputError
from ingrade.tables import ReadOptions, TableError, limits
from ingrade.tables.outline import outlines
from ingrade.ui.forms import errors_on, posted
from ingrade.ui.requests import PageRequest

# A filter picks other rows each time.
_SAVED = set(mappings.SAVED) - {"where"}


class Reading:
    def __init__(
        self,
        request: PageRequest,
        kind: str,
        read: Callable[[bytes, str, ReadOptions], object],
        columns: Sequence[Expected] = (),
        *,
        options: ReadOptions = ReadOptions(),  # noqa: B008 (it is frozen)
        stored: tuple[str, str] | None = None,
    ) -> None:
        """`stored` has the digest and name of a kept file, to be read if none is sent."""
        self.request, self.read, self.columns = request, read, columns
        self.template_query = template_query(kind.replace("_", " "), columns)
        self._scope = f"{kind}:user:{request.user.pk}"
        self._sent = OptionsForm(posted(request))
        self.options = self._sent.options if self._sent.is_valid() else options
        self.has_saved_mapping = False
        self._content, self._preview = b"", Preview()
        self.files: MultiValueDict[str, Any] = MultiValueDict()
        self.upload = self._find(stored) if request.method == "POST" else None
        if self.upload:
            self.files["file"] = SimpleUploadedFile(self.upload.name, self._content)

    def _find(self, stored: tuple[str, str] | None) -> Upload | None:
        user = self.request.user
        if file := sent_file(self.request):
            if not 0 < (file.size or 0) <= limits.FILE_BYTES:
                self.files["file"] = file  # for its field to refuse
                return None
            self._content = file.read()
            is_untouched = self._sent.is_valid() and self.options == ReadOptions()
            if is_untouched and (saved := mappings.saved_for(self._scope, self._content)):
                self.options, self.has_saved_mapping = saved, True
            return uploads.receive(user, self._content, str(file.name))
        try:
            upload = Upload.objects.get(
                pk=self.request.POST.get("upload", ""), by=user, imported=None
            )
            self._content = upload.content()
        except (Upload.DoesNotExist, ValidationError, InputError):
            if stored is None:
                return None
            self._content = files.path_of(stored[0]).read_bytes()
            return Upload.objects.create(
                by=user, digest=stored[0], name=stored[1], size=len(self._content)
            )
        return upload

    def accepts(self, form: forms.BaseForm) -> bool:
        """Whether to go on and store. A saved mapping is never used before it has been shown."""
        is_valid = form.is_valid() and self._sent.is_valid()
        if "preview" in self.request.POST or self.has_saved_mapping:
            for name in set(form.errors) - ({"file"} if not self.upload else set()):
                del form.errors[name]  # the rest of the form may wait
            return False
        return is_valid

    @contextmanager
    def storing(self, form: forms.BaseForm) -> Iterator[None]:
        """As `errors_on`, but what is wrong with the file is listed with its preview."""
        with errors_on(form, self._sent), outlines(figures_of) as seen:
            try:
                yield
            except TableError as error:
                if not self.upload:
                    raise
                self._preview = preview_of(seen, error)
                form.add_error(None, _("Nothing was stored. See what the file needs, below."))
                return
            if self.upload:
                mappings.save(self._scope, self._content, self.options, _SAVED)

    @cached_property
    def shown(self) -> Shown | None:
        if not (upload := self.upload):
            return None
        upload.preview = (
            self._preview or attempt(lambda: self.read(self._content, upload.name, self.options))[1]
        )
        upload.save(update_fields=["preview"])
        return Shown(upload, self.options)

    @property
    def form(self) -> OptionsForm:
        if self._sent.errors:
            return self._sent
        mapped = {column["name"] for column in self.shown.columns} if self.shown else set()
        return OptionsForm.showing(self.options, mapped)
