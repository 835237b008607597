from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Organisation, ScopedQuerySet, User
from ingrade.facts.models import Fact
from ingrade.issued.kinds import UNCHECKED
from ingrade.issued.models.subjects import OfSubject
from ingrade.issued.periods import Period


class Side(models.TextChoices):
    PLANT = "plant", _("For the plant")
    AGENCY = "agency", _("For the agency")


class Report(OfSubject):
    """One subject's report for one period. What it says is in its issues."""

    key = models.CharField(max_length=160, unique=True)
    first = models.DateField()
    last = models.DateField()
    starts = models.DateTimeField()
    ends = models.DateTimeField()
    # When to look again although no event calls for it: the period is over, or checks were behind.
    look_at = models.DateTimeField(null=True, db_index=True)

    class Meta:
        ordering = ["-ends", "-pk"]
        indexes = [models.Index(fields=["plant", "ends"], name="report_time")]

    def __str__(self) -> str:
        return f"{self.kind.title}: {self.subject_name}, {self.period}"

    def get_absolute_url(self) -> str:
        return reverse("reports:report", args=[self.pk])

    @property
    def period(self) -> Period:
        return Period(self.first, self.last, self.starts, self.ends, self.shift)

    @property
    def latest(self) -> "Issue | None":
        return max(self.issues.all(), key=lambda issue: issue.number, default=None)

    @property
    def sides(self) -> list[Side]:
        """Who signs it."""
        return list(Side) if self.plant_id else [Side.AGENCY]


class Issue(Fact):
    report = models.ForeignKey(Report, models.PROTECT, related_name="issues")
    number = models.PositiveIntegerField()
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replacement")
    reasons = models.JSONField()  # sentences
    at = models.DateTimeField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    through = models.DateTimeField()  # the period's end or, in an interim issue, its own time
    is_interim = models.BooleanField()
    tone = models.CharField(max_length=4)
    summary = models.TextField()
    basis = models.JSONField()
    content_digest = models.CharField(max_length=64)
    chain_sequence = models.PositiveBigIntegerField()
    chain_hash = models.CharField(max_length=64)
    # Kept files. A signed copy is typeset from the manuscript, so it says just what the PDF said.
    pdf_digest = models.CharField(max_length=64)
    xlsx_digest = models.CharField(max_length=64)
    manuscript_digest = models.CharField(max_length=64)

    kept_files = ("pdf_digest", "xlsx_digest", "manuscript_digest")

    owner_path = "report"
    objects = ScopedQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["report", "number"], name="issue_once")]

    def __str__(self) -> str:
        values = {"report": self.report_id, "number": self.number}
        return gettext("Report %(report)d, issue %(number)d") % values

    def get_absolute_url(self) -> str:
        return f"{self.report.get_absolute_url()}#issue-{self.number}"

    @property
    def was_checked(self) -> bool:
        return UNCHECKED not in self.basis

    @property
    def files(self) -> dict[str, str]:
        """Digests, by how the file's name ends."""
        files = {"pdf": self.pdf_digest, "xlsx": self.xlsx_digest}
        if signatures := list(self.signatures.all()):
            files["signed.pdf"] = signatures[-1].file_digest
        return files

    def file_name(self, ending: str) -> str:
        report = self.report
        words = f"{report.kind.title} {report.subject_name[:80]} {report.period}"
        name = "".join(each if each.isalnum() else " " for each in words)
        return f"{'-'.join(name.split())}-issue-{self.number}.{ending}"


class Signature(Fact):
    """`file_digest` is of a copy that bears this signature and any before it."""

    issue = models.ForeignKey(Issue, models.PROTECT, related_name="signatures")
    side = models.CharField(max_length=10, choices=Side)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    note = models.TextField(blank=True)
    file_digest = models.CharField(max_length=64)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["issue", "side"], name="side_signs_once")]

    def __str__(self) -> str:
        return f"{self.get_side_display()}: {self.by}"


class Watch(models.Model):
    """The last event of an organisation's chain that its reports have been looked at for."""

    organisation = models.OneToOneField(Organisation, models.PROTECT, primary_key=True)
    sequence = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.organisation} through event {self.sequence}"
