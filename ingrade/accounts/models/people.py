import hashlib
from functools import cached_property

from allauth.mfa.utils import is_mfa_enabled
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models.editable import Editable
from ingrade.accounts.models.organisations import Organisation, Plant


class Role(models.TextChoices):
    PLANT_QC = "plant_qc", _("Plant QC")
    PLANT_MANAGER = "plant_manager", _("Plant QC manager")
    INSPECTOR = "inspector", _("Agency inspector")
    ENGINEER = "engineer", _("Agency engineer")
    ADMINISTRATOR = "administrator", _("Administrator")
    READ_ONLY = "read_only", _("Read-only")


ROLES_IN: dict[str, tuple[Role, ...]] = {
    Organisation.Kind.COMPANY: (
        Role.PLANT_QC,
        Role.PLANT_MANAGER,
        Role.ADMINISTRATOR,
        Role.READ_ONLY,
    ),
    Organisation.Kind.AGENCY: (Role.INSPECTOR, Role.ENGINEER, Role.ADMINISTRATOR, Role.READ_ONLY),
    Organisation.Kind.HOST: (Role.ADMINISTRATOR,),
}


class User(AbstractUser, Editable):
    class Units(models.TextChoices):
        INCH_POUND = "inch_pound", _("Inch-pound")
        SI = "si", _("SI")

    first_name = None  # type: ignore[assignment]
    last_name = None  # type: ignore[assignment]
    name = models.CharField(_("full name"), max_length=150, blank=True)
    units = models.CharField(_("units"), max_length=10, choices=Units, default=Units.INCH_POUND)
    # Raising this ends every login and password link made before, for good.
    login_series = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        ordering = ["username"]

    def __str__(self) -> str:
        return self.name or self.username

    def get_full_name(self) -> str:
        return str(self)

    def get_short_name(self) -> str:
        return str(self)

    def get_session_auth_hash(self) -> str:
        value = f"{self.login_series}:{self.password}"
        return salted_hmac("ingrade.accounts.login", value, algorithm="sha256").hexdigest()

    def end_logins(self) -> None:
        User.objects.filter(pk=self.pk).update(login_series=models.F("login_series") + 1)
        self.refresh_from_db(fields=["login_series"])

    @property
    def si(self) -> bool:
        return self.units == self.Units.SI

    @cached_property
    def posts(self) -> list["Membership"]:
        """The memberships in force, read once a request."""
        if not self.is_active:
            return []
        return list(self.memberships.select_related("organisation", "plant"))

    @property
    def is_host(self) -> bool:
        return any(post.organisation.kind == Organisation.Kind.HOST for post in self.posts)

    @property
    def needs_second_step(self) -> bool:
        return any(post.organisation.requires_second_step for post in self.posts)

    @property
    def has_second_step(self) -> bool:
        return bool(is_mfa_enabled(self, ["totp"]))

    def has_role(self, *roles: Role) -> bool:
        return any(post.role in roles for post in self.posts)


class Membership(models.Model):
    """A role in an organisation: in one of a company's plants, or with no plant, in all."""

    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="memberships")
    plant = models.ForeignKey(Plant, models.PROTECT, null=True, blank=True, related_name="+")
    role = models.CharField(_("role"), max_length=20, choices=Role)

    class Meta:
        ordering = ["user", "role"]

    def __str__(self) -> str:
        return f"{self.get_role_display()}, {self.plant or self.organisation}"

    def covers(self, organisation_id: int, plant: Plant | None) -> bool:
        if plant and plant.agency_id == self.organisation_id:
            return True
        in_plant = self.plant_id is None or (plant is not None and plant.pk == self.plant_id)
        return self.organisation_id == organisation_id and in_plant


class Token(models.Model):
    """An API token. Only its hash is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(_("name"), max_length=80)
    digest = models.CharField(max_length=64, unique=True)
    line = models.CharField(max_length=50, blank=True)  # the code of the only line it may reach
    read_only = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @property
    def limits(self) -> str:
        line = [_("line %s only") % self.line] if self.line else []
        return ", ".join([*line, *([str(_("reads only"))] if self.read_only else [])])

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
