"""The demo's organisations and users. All are simulated, and named so."""

import secrets
from dataclasses import dataclass, field
from datetime import time

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation, Plant, Role, Shift, User
from ingrade.setup.actions.organisations import save_organisation, save_plant
from ingrade.setup.actions.people import create_first_administrator, create_user, grant_role

_SYSTEM = Actor.system()


@dataclass
class Cast:
    agency: Organisation
    plant: Plant
    other_plant: Plant
    logins: list[tuple[str, str, str]] = field(default_factory=list)

    def actor(self, username: str) -> Actor:
        return Actor(User.objects.get(username=username))


def create_cast() -> Cast:
    password = _password()
    admin = User(username="admin", name="Demo administrator", email="admin@example.org")
    create_first_administrator(admin, password)
    agency = save_organisation(_SYSTEM, Organisation(name="Simulated Agency", kind="agency"))
    grant_role(_SYSTEM, admin, Role.ADMINISTRATOR, agency)
    plant = _plant("Simulated Lumber Co.", "West mill (simulated)", "America/Vancouver", agency)
    other = _plant("Simulated Timber Ltd.", "East mill (simulated)", "America/Halifax", agency)
    cast = Cast(agency, plant, other)
    posts: list[tuple[str, Role, Organisation | Plant]] = [
        ("operator", Role.PLANT_QC, plant),
        ("manager", Role.PLANT_MANAGER, plant),
        ("inspector", Role.INSPECTOR, agency),
        ("engineer", Role.ENGINEER, agency),
        ("reviewer", Role.ENGINEER, agency),
        ("reader", Role.READ_ONLY, plant),
        ("outsider", Role.PLANT_QC, other),
    ]
    for username, role, where in posts:
        secret = _password()
        user = User(username=username, name=f"Demo {username}", email=f"{username}@example.org")
        create_user(_SYSTEM, user, secret, role, where)
        cast.logins.append((username, secret, f"{role.label}, {where}"))
    cast.logins.append(("admin", password, str(Role.ADMINISTRATOR.label)))
    return cast


def _password() -> str:
    # No letters that look alike, since it is read from a terminal.
    return "".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(14))


def _plant(company: str, name: str, zone: str, agency: Organisation) -> Plant:
    owner = save_organisation(_SYSTEM, Organisation(name=company, kind="company"))
    shifts = [
        Shift(name="Day", starts=time(6), ends=time(18)),
        Shift(name="Night", starts=time(18), ends=time(6)),
    ]
    plant = Plant(organisation=owner, agency=agency, name=name, time_zone=zone)
    return save_plant(_SYSTEM, plant, shifts)
