from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from derivation.models import Derivation
from ingrade.accounts.models import ScopedQuerySet, User
from ingrade.facts.models import Fact
from monitoring.models.programs import Program
from monitoring.models.rounds import Round


class Event(models.TextChoices):
    """What is recorded beside the lifecycle's moves, and leaves the state as it is."""

    OPEN = "open", _("Program opened")
    AMEND = "amend", _("Program amended")
    STATE_VALUES = "state_values", _("Published values recorded")
    ADD_DATA = "add_data", _("Test data added")
    CORRECT_DATA = "correct_data", _("Test data corrected")
    SUBMIT_RESULTS = "submit_results", _("Results submitted to the authority")
    RETURN_RESULTS = "return_results", _("Results returned by the authority")
    APPROVE_RESULTS = "approve_results", _("Results approved by the authority")


class Entry(Fact):
    """One line of a program's record: a move or an event, with its person, evidence and clause.

    `on` is the day that it happened, which may be before it was recorded.
    """

    program = models.ForeignKey(Program, models.PROTECT, related_name="entries")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=30)  # a `Move` or an `Event`
    before = models.CharField(max_length=30)
    after = models.CharField(max_length=30)
    clause = models.CharField(max_length=20)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    on = models.DateField()
    recorded_at = models.DateTimeField(default=timezone.now)
    note = models.TextField(blank=True)
    details = models.JSONField(default=dict)
    round = models.ForeignKey(Round, models.PROTECT, null=True, related_name="entries")
    derivation = models.ForeignKey(Derivation, models.PROTECT, null=True, related_name="+")
    answers = models.OneToOneField("self", models.PROTECT, null=True, related_name="answer")
    due_on = models.DateField(null=True)  # of the work that it starts
    # A letter, a report as it was submitted, or the full result behind a verdict.
    file_name = models.CharField(max_length=200, blank=True)
    file_digest = models.CharField(max_length=64, blank=True)

    owner_path = "program"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        verbose_name_plural = "entries"
        constraints = [models.UniqueConstraint(fields=["program", "number"], name="entry_once")]

    def __str__(self) -> str:
        return f"{self.on} {self.kind}"
