import re
from datetime import time
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import Organisation, Plant, Role, Shift, User
from ingrade.accounts.permissions import SET_UP
from ingrade.setup.models import Invitation
from ingrade.ui.forms import edition_field, offer

_SHIFT = re.compile(r"(.{1,40}?)[\s,:]+(\d\d?):(\d\d)\s*(?:-|–|to)\s*(\d\d?):(\d\d)")


class OrganisationForm(forms.ModelForm[Organisation]):
    seen = edition_field()

    class Meta:
        model = Organisation
        fields = ["name", "requires_second_step"]


class PlantForm(forms.ModelForm[Plant]):
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=lambda: (
            [("", "---------")]
            + [
                (zone, zone)
                for zone in sorted(available_timezones())
                if "/" in zone or zone == "UTC"
            ]
        ),
        help_text=_("Shifts, days and times with no offset are on this clock."),
    )
    shifts = forms.CharField(
        label=_("Shifts"),
        required=False,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("One a line, with its name and hours, as in: Night 18:00-06:00"),
    )
    seen = edition_field()

    class Meta:
        model = Plant
        fields = ["organisation", "name", "agency", "time_zone"]

    def __init__(self, data: Any, user: User, plant: Plant | None) -> None:
        shifts = plant.shifts.all() if plant else ["Day 06:00-18:00", "Night 18:00-06:00"]
        initial = {"shifts": "\n".join(map(str, shifts)), "seen": plant.edition if plant else 0}
        super().__init__(data, instance=plant, initial=initial)
        offer(
            self, "organisation", SET_UP.organisations(user).filter(kind=Organisation.Kind.COMPANY)
        )
        offer(self, "agency", Organisation.objects.filter(kind=Organisation.Kind.AGENCY))
        self.fields["organisation"].disabled = plant is not None
        self.fields["agency"].disabled = plant is not None and not user.is_host

    def clean_shifts(self) -> list[Shift]:
        lines = [line.strip() for line in self.cleaned_data["shifts"].splitlines() if line.strip()]
        if len(lines) > 24:
            raise forms.ValidationError(gettext("A plant can have at most 24 shifts."))
        return [_shift(line) for line in lines]


def _shift(line: str) -> Shift:
    if match := _SHIFT.fullmatch(line):
        first, first_minute, last, last_minute = map(int, match.groups()[1:])
        if (
            max((first, first_minute), (last, last_minute)) <= (24, 0)
            and max(first_minute, last_minute) < 60
        ):
            starts, ends = time(first % 24, first_minute), time(last % 24, last_minute)
            return Shift(name=match[1], starts=starts, ends=ends)
    message = gettext("“%(line)s” is not a name and 24-hour times, as in: Day 06:00-18:00")
    raise forms.ValidationError(message, params={"line": line})


def _password(label: Any, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, strip=False, widget=widget, max_length=200, **options)


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role)

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data)
        self.places: dict[str, Organisation | Plant] = {}
        choices = [("", "---------")]
        for organisation in SET_UP.organisations(user).prefetch_related("plants"):
            places: list[Organisation | Plant] = [organisation, *organisation.plants.all()]
            for place in places:
                key = f"{place._meta.model_name}-{place.pk}"
                self.places[key] = place
                is_plant = isinstance(place, Plant)
                choices.append((key, f"{organisation}: {place}" if is_plant else str(place)))
        self.fields["where"] = forms.ChoiceField(
            label=_("Where"),
            choices=choices,
            help_text=_("One plant, or a whole company or agency."),
        )

    def post(self) -> tuple[Role, Organisation | Plant]:
        return Role(self.cleaned_data["role"]), self.places[self.cleaned_data["where"]]


class PersonForm(forms.Form):
    username = forms.CharField(label=_("Username"), max_length=150)
    name = forms.CharField(label=_("Full name"), max_length=150, required=False)
    email = forms.EmailField(label=_("Email"), required=False)
    password = _password(_("Password"), help_text=_("At least 8 characters."))

    def person(self) -> tuple[User, str]:
        values = self.cleaned_data
        user = User(username=values["username"], name=values["name"], email=values["email"])
        return user, values["password"]


class NewUserForm(RoleForm, PersonForm):
    pass


class InvitationForm(RoleForm):
    field_order = ["email", "name"]

    email = forms.EmailField(label=_("Email"), required=False, max_length=254)
    name = forms.CharField(label=_("Full name"), max_length=150, required=False)


class JoinForm(PersonForm):
    def __init__(self, data: Any, invitation: Invitation) -> None:
        super().__init__(data, initial={"name": invitation.name, "email": invitation.email})
        self.fields["email"].disabled = bool(invitation.email)


class ForgottenForm(forms.Form):
    login = forms.CharField(label=_("Username or email"), max_length=254)


class NewPasswordForm(forms.Form):
    password = _password(_("New password"), help_text=_("At least 8 characters."))


class AddressForm(forms.Form):
    email = forms.EmailField(label=_("Email"), max_length=254)
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )


class PersonDetailsForm(forms.ModelForm[User]):
    seen = edition_field()

    class Meta:
        model = User
        fields = ["name", "email", "is_active"]
        help_texts = {
            "is_active": _("Switching this off ends the user's logins and tokens for good.")
        }


class UserForm(PersonDetailsForm):
    new_password = _password(_("New password"), required=False, help_text=_("Leave empty to keep."))


class UnitsForm(forms.Form):
    units = forms.ChoiceField(label=_("Show and enter figures in"), choices=User.Units)


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What the new token is for"), max_length=80)
    line = forms.CharField(
        label=_("Only for this line"),
        max_length=50,
        required=False,
        help_text=_("Its code. If empty, the token reaches all that you can."),
    )
    read_only = forms.BooleanField(label=_("It may only read"), required=False)
