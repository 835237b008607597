"""The demo, with someone in every position and a record of every kind."""

from datetime import date

from django.apps import apps
from django.core.management import call_command
from django.utils import timezone

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Membership, Organisation, Role, User
from ingrade.facts.files import keep
from ingrade.imports.actions import begin
from ingrade.imports.kinds import KINDS
from ingrade.setup.actions import invitations, passwords
from ingrade.setup.actions.tokens import issue_token
from ingrade.tables import ReadOptions
from tests.cast import Cast, run_jobs

# The director administers the West mill's company. The outsider has every role in another company
# that the agency inspects, and the stranger every role in another agency.
PEOPLE = [
    "operator",
    "manager",
    "reader",
    "director",
    "inspector",
    "engineer",
    "host",
    "outsider",
    "stranger",
    "nobody",
]
_GROUPS = {
    "plant": "operator+manager",
    "agency": "inspector+engineer",
    "deciders": "manager+agency",
    "staff": "plant+agency+director",
    "west": "staff+reader",
    "fitters": "manager+director+host",
    "others": "outsider+stranger",
    "admins": "director+host+others",
    "users": "west+host+others",
    "anyone": "users+nobody",
}
# Words from the records, and who may come across them.
MARKS = {
    "West mill|demo-(?:new|1650|2100|mel|lvl|lsl)|Demo (?:operator|manager)": "west+host",
    r"Planed thickness|\bL[VS]L-1\d\d|mean E is drifting low|west\.csv": "west",
    "The chain of Simulated Lumber": "west",
    r"(?:2\.0E LVL|1\.55E LSL) \(simulated": "west+host",
    "East mill|demo-east|Demo outsider|Simulated Timber": "outsider+agency+host",
    r"Simulated (?:spruce|pine)|in bending, 20|Fir-Larch|Premium wall|Pine \(sim": "agency",
    r"pbkdf2_|md5\$|\big_[0-9a-f]{48}": "none",
}


def people_in(who):
    found = set()
    for name in who.split("+"):
        assert name in (*_GROUPS, *PEOPLE, "none"), name
        found |= people_in(_GROUPS[name]) if name in _GROUPS else {name} - {"none"}
    return found


def rows(label, **wanted):
    return apps.get_model(label).objects.filter(**wanted).order_by("pk")


def build():
    """Gives the users by name, and what stands for each {record} in routes.txt."""
    call_command("demo")
    Membership.objects.filter(user__username="admin", organisation__kind="agency").delete()
    User.objects.filter(username="admin").update(username="host")
    line, new, scl, east = (
        rows("qc.Line", code=f"demo-{code}").get() for code in ("2100", "new", "lvl", "east")
    )
    plant, company = line.plant, line.organisation
    director = Cast.add("director", Role.ADMINISTRATOR, company)
    rival = Organisation.objects.create(name="Other agency", kind="agency")
    Cast.add("stranger", Role.ADMINISTRATOR, rival)
    users = {user.username: user for user in User.objects.all()}
    for name, where, roles in (
        ("outsider", east.organisation, (Role.PLANT_MANAGER, Role.ADMINISTRATOR)),
        ("stranger", rival, (Role.INSPECTOR, Role.ENGINEER)),
    ):
        for role in roles:
            users[name].memberships.create(organisation=where, role=role)

    operator, now = users["operator"], timezone.now()
    file = {"file_name": "kept.pdf", "file_digest": keep(b"kept"), "by": users["inspector"]}
    version = new.plans.get()
    version.pk, version.number, version._state.adding = None, 2, True
    version.save()
    rows("qc.PlanApproval").create(version=version, effective_at=now, letter="A letter", **file)
    visit = {"organisation": company, "plant": plant, "kind": "visit", "day": date(2020, 1, 1)}
    record = rows("scl_qc.Record").create(**visit, **file)
    report = rows("scl.LabReport").values().first() | {"id": None}
    report = rows("scl.LabReport").create(**report | {k: file[k] for k in file if k != "by"})
    quantity = rows("quantities.Quantity").get()
    headers = "".join(f",Thickness {n}" for n in range(1, 6))
    table = f"tested_at{headers}\n{now.isoformat()}{',1.5' * 5}".encode()
    kind = KINDS["measurements"]
    taken = begin(Actor(operator), kind, quantity, table, "west.csv", ReadOptions(), preview=False)
    run_jobs()
    invitation, link = invitations.invite(director, "", "Guest", Role.READ_ONLY, plant)
    issue_token(Actor.system(), operator, "Test machine")
    attachment = rows("alerts.Attachment").first()
    entry = rows("monitoring.Entry").exclude(file_digest="").first()
    event = rows("audit.Event", plant=plant).last()
    lot = line.lots.first()

    records = {
        "company": company,
        "plant": plant,
        "user": operator,
        "role": operator.memberships.get(),
        "token": operator.tokens.get(),
        "invitation": invitation,
        "mail": rows("mail.Message").create(user=operator, key="test:1", expires_at=now),
        "job": rows("jobs.Job").first(),
        "line_id": line,
        "new_id": new,
        "lot": lot,
        "hold": rows("qc.Episode", line=line).get(),
        "machine": line.machine,
        "calibration": line.machine.calibrations.first(),
        "record": record,
        "visit": record,
        "alert": attachment.note.alert,
        "attachment": attachment,
        "event": event,
        "quantity": quantity,
        "measurement": rows("quantities.Measurement").first(),
        "import": taken,
        "upload": taken.upload,
        "report": rows("issued.Report").first(),
        "schedule": rows("issued.Schedule").first(),
        "product": report.qualification.product,
        "qualification": report.qualification,
        "set": report.qualification.sets.first(),
        "lab_report": report,
        "program": entry.program,
        "log": rows("logs.LogGrade").first(),
        "beam": rows("logs.LogGrade", kind="beam").first(),
        "species": rows("logs.Species").first(),
        "data_set": rows("derivation.DataSet").first(),
        "derivation": rows("derivation.Derivation").first(),
        "later": rows("derivation.Derivation").last(),
    }
    people = {name: users[name] for name in PEOPLE if name != "nobody"}
    return people, {name: record.pk for name, record in records.items()} | {
        "line": line.code,
        "new": new.code,
        "scl": scl.code,
        "sample": line.samples.last().uuid,
        "lot_number": lot.number,
        "entry": entry.number,
        "head": event.hash,
        "invited": link.split("/")[2],
        "reset": f"{users['reviewer'].pk}/{passwords.keys.make_token(users['reviewer'])}",
    }
