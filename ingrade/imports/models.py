from functools import cached_property
from pathlib import Path
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import InPlant, Token, User
from ingrade.facts import files
from ingrade.imports.kinds import KINDS, Kind
from ingrade.standards import InputError
from ingrade.tables import ReadOptions


class Upload(models.Model):
    """A file that waits while its reader's questions are answered."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    name = models.CharField(max_length=200)
    digest = models.CharField(max_length=64)
    size = models.PositiveIntegerField()
    preview = models.JSONField(default=dict)  # see `previews.preview_of`

    def __str__(self) -> str:
        return self.name

    @property
    def draft(self) -> Path:
        return Path(settings.DATA_FOLDER) / "uploads" / str(self.id)

    def content(self) -> bytes:
        return self.path().read_bytes()

    def path(self) -> Path:
        for path in (files.path_of(self.digest), self.draft):
            if path.exists():
                return path
        raise InputError(gettext("The file is no longer here. Upload it again."), field="file")


class State(models.TextChoices):
    READING = "reading", _("Being read")
    FAULTY = "faulty", _("Needs attention")
    READY = "ready", _("Not imported yet")
    STORING = "storing", _("Being stored")
    STORED = "stored", _("Stored")
    VOID = "void", _("Void")


class Import(InPlant):
    """One file's way into a line or a quantity. The facts that it stores are their app's."""

    kind_name = models.CharField(max_length=30)
    target_id = models.PositiveBigIntegerField()
    upload = models.OneToOneField(Upload, models.CASCADE, related_name="imported")
    # Who asked for it to be stored, or until then who uploaded it.
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    token = models.ForeignKey(Token, models.PROTECT, null=True, related_name="+")
    read_options = models.JSONField(default=dict)
    has_saved_mapping = models.BooleanField(default=False)
    remember = models.BooleanField(default=False)
    is_history = models.BooleanField(default=False)
    may_grow = models.BooleanField(default=False)

    state = models.CharField(max_length=10, choices=State)
    # Raised by each request for work, so that an older job or an older page changes nothing.
    edition = models.PositiveIntegerField(default=0)
    progress = models.JSONField(default=dict)  # stage, done and total
    outcome = models.JSONField(default=dict)
    stored_at = models.DateTimeField(null=True)

    voided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    voided_at = models.DateTimeField(null=True)
    void_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["kind_name", "target_id"], name="import_target")]

    def __str__(self) -> str:
        return self.upload.name

    def get_absolute_url(self) -> str:
        return reverse("imports:import", args=[self.pk])

    @property
    def kind(self) -> Kind:
        return KINDS[self.kind_name]

    @cached_property
    def target(self) -> Any:
        return self.kind.targets().get(pk=self.target_id)

    @property
    def options(self) -> ReadOptions:
        return ReadOptions(**self.read_options)

    @property
    def scope(self) -> str:
        return f"{self.kind_name}:{self.target_id}"

    @property
    def mapping_notes(self) -> list[str]:
        note = gettext("The file was read with the mapping that was saved for its headers.")
        return [note] if self.has_saved_mapping else []

    @property
    def is_busy(self) -> bool:
        return self.state in (State.READING, State.STORING)

    @property
    def is_open(self) -> bool:
        return self.state in (State.FAULTY, State.READY)

    @property
    def may_be_voided(self) -> bool:
        return self.state == State.STORED and bool(self.outcome["new"])

    @property
    def tone(self) -> str:
        return {State.STORED.value: "good", State.FAULTY.value: "bad"}.get(self.state, "idle")


class Mapping(models.Model):
    """How to read the files that have these headers."""

    scope = models.CharField(max_length=80)  # a kind, and its target or its user
    signature = models.CharField(max_length=64)
    options = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scope", "signature"], name="mapping_once")]

    def __str__(self) -> str:
        return self.scope
