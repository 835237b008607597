"""The organisations and users that every test of the service shares."""

import re
from datetime import time

from django.test import Client

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation, Plant, Role, User
from ingrade.jobs.queues import Queue
from ingrade.jobs.runner import drain
from ingrade.setup.actions.tokens import issue_token

PASSWORD = "spruce-pine-fir"


class Cast:
    """`plant` is the operator's. `outsider` works in `other_plant`, another company's, which the
    same agency inspects. `stranger` is another agency's inspector. `admin` is the host's."""

    def __init__(self):
        self.host = Organisation.objects.create(name="Host", kind="host")
        self.agency = Organisation.objects.create(name="Agency", kind="agency")
        self.other_agency = Organisation.objects.create(name="Other agency", kind="agency")
        self.company = Organisation.objects.create(name="Company", kind="company")
        self.other_company = Organisation.objects.create(name="Other company", kind="company")
        self.plant = self.add_plant(self.company, "West mill", "America/Vancouver")
        self.other_plant = self.add_plant(self.other_company, "East mill", "America/Halifax")

        self.operator = self.add("operator", Role.PLANT_QC, self.plant)
        self.manager = self.add("manager", Role.PLANT_MANAGER, self.plant)
        self.reader = self.add("reader", Role.READ_ONLY, self.company)
        self.inspector = self.add("inspector", Role.INSPECTOR, self.agency)
        self.engineer = self.add("engineer", Role.ENGINEER, self.agency)
        self.outsider = self.add("outsider", Role.PLANT_QC, self.other_plant)
        self.stranger = self.add("stranger", Role.INSPECTOR, self.other_agency)
        self.admin = self.add("admin", Role.ADMINISTRATOR, self.host)

    def add_plant(self, company, name, zone):
        plant = Plant.objects.create(
            organisation=company, agency=self.agency, name=name, time_zone=zone
        )
        plant.shifts.create(name="Day", starts=time(6), ends=time(18))
        plant.shifts.create(name="Night", starts=time(18), ends=time(6))
        return plant

    @staticmethod
    def add(username, role, where):
        """Returns an actor."""
        user = User.objects.create_user(username, f"{username}@example.org", PASSWORD)
        plant = where if isinstance(where, Plant) else None
        organisation = plant.organisation if plant else where
        user.memberships.create(organisation=organisation, plant=plant, role=role)
        return Actor(user)


def browser_of(actor):
    client = Client()
    client.force_login(actor.user)
    return client


def api_of(actor):
    token = issue_token(Actor.system(), actor.user, "tests")
    return Client(headers={"Authorization": f"Bearer {token}"})


def has_word(page, word):
    """As a whole word, since a short one turns up by chance inside a form's random token."""
    assert page.status_code == 200
    return re.search(rf"\b{word}\b", page.text) is not None


def run_jobs():
    while sum(drain(queue) for queue in Queue):
        pass
