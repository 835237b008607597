import hashlib
import json

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Role, User
from ingrade.alerts import actions
from ingrade.alerts.models import Area, Attachment, Severity
from ingrade.audit.chain import breaks
from ingrade.audit.models import Event
from ingrade.errors import Refused
from ingrade.facts.files import path_of
from tests.cast import api_of, browser_of
from tests.jobs.threads import at_once

ANSWER = {"answer": "", "cause": "A worn <b>roller</b>", "action": "Replaced it"}


def send(who, alert, **data):
    alert.refresh_from_db()
    page = browser_of(who).post(
        alert.get_absolute_url(), {"edition": alert.edition} | data, follow=True
    )
    alert.refresh_from_db()
    return page


def upload(name="roller.jpg", content=b"<script>a picture</script>"):
    return SimpleUploadedFile(name, content, "text/html")


def test_the_plant_answers_and_the_agency_returns_and_then_accepts(cast, found):
    alert = found()
    assert "no answer to return" in send(cast.inspector, alert, text="More", **{"return": ""}).text
    assert "can&#x27;t be left empty" in send(cast.inspector, alert, close="").text

    assert "A worn &lt;b&gt;roller" in send(cast.operator, alert, **ANSWER).text
    send(cast.inspector, alert, text="And the lots?", **{"return": ""})
    assert (alert.state, alert.stage) == ("open", "returned")
    send(cast.manager, alert, **ANSWER)
    send(cast.inspector, alert, close="")

    kinds = [note.kind for note in alert.notes.all()]
    assert kinds == ["raised", "answered", "returned", "answered", "accepted"]
    assert "already closed" in send(cast.operator, alert, **ANSWER).text
    reopened = found(grounds="another signal")
    assert (reopened.state, reopened.stage) == ("open", "new")


def test_an_answer_needs_both_parts_and_a_role_in_the_plant(cast, found):
    alert = found()
    assert "A worn" in send(cast.operator, alert, **ANSWER | {"action": " "}).text
    assert send(cast.inspector, alert, **ANSWER).status_code == 403
    assert alert.stage == "new"


def test_nobody_accepts_an_answer_that_they_have_not_read(cast, found):
    alert = found()
    actions.answer(cast.operator, alert, "Roller", "Replaced", seen=0)
    with pytest.raises(Refused, match="while you were reading"):
        actions.close(cast.inspector, alert, "Seen", seen=0)


def test_a_manager_closes_only_the_plants_own_matters_and_not_their_own_answer(cast, found):
    for_agency, own, answered = found(), *(found(key, needs_agency=False) for key in "ab")
    with pytest.raises(PermissionDenied):
        actions.close(cast.manager, for_agency, "Fine", seen=0)
    actions.answer(cast.operator, own, "Forgot", "Done now", seen=0)
    actions.answer(cast.manager, answered, "Forgot", "Done now", seen=0)

    assert actions.close(cast.manager, own, "", seen=1).kind == "accepted"
    with pytest.raises(Refused, match="You answered"):
        actions.close(cast.manager, answered, "", seen=1)


def test_a_role_at_the_agency_lets_nobody_approve_their_own_work(cast, found):
    cast.manager.user.memberships.create(organisation=cast.agency, role=Role.INSPECTOR)
    both = Actor(User.objects.get(username="manager"))
    with pytest.raises(Refused, match="You work in this plant"):
        actions.close(both, found(), "Fine", seen=0)
    with pytest.raises(Refused, match="your own work"):
        actions.close(cast.engineer, found(work_of=[cast.engineer.user.pk]), "Fine", seen=0)


def test_a_file_is_only_ever_downloaded_and_only_by_those_who_see_the_alert(cast, found):
    send(cast.operator, found(), files=[upload('\u202e<a>"été.JPG')], **ANSWER)
    file = Attachment.objects.get()

    got = browser_of(cast.inspector).get(file.get_absolute_url())

    assert b"".join(got.streaming_content) == b"<script>a picture</script>"
    assert got["Content-Disposition"] == "attachment; filename*=utf-8''a%20%C3%A9t%C3%A9.JPG"
    assert got["Content-Type"] == "application/octet-stream"
    assert got["X-Content-Type-Options"] == "nosniff"
    assert file.digest in Event.objects.get(action="alert.answered").text
    for who in (cast.outsider, cast.stranger, cast.admin):
        assert browser_of(who).get(file.get_absolute_url()).status_code == 404


@pytest.mark.parametrize(
    ("names", "size", "cause"),
    [
        (["a.pdf"] * 5, 1, "too many files"),
        (["page.html"], 1, "not a kind of file"),
        (["a.pdf.exe"], 1, "not a kind of file"),
        (["a.pdf"], 10 * 2**20 + 1, "too large"),
        (["a.pdf"], 0, "is empty"),
    ],
)
def test_a_bad_file_stores_nothing_and_keeps_the_text(cast, found, names, size, cause):
    alert, files = found(), [upload(name, b"x" * size) for name in names]

    page = send(cast.operator, alert, files=[upload(content=b"refused"), *files], **ANSWER)

    assert cause in page.text
    assert "Replaced it" in page.text
    assert (alert.stage, Attachment.objects.count()) == ("new", 0)
    assert not path_of(hashlib.sha256(b"refused").hexdigest()).exists()


def test_the_inbox_filters(cast, found):
    found("msr")
    found("scl", area=Area.SCL, owner=cast.other_plant, severity=Severity.CRITICAL)
    found("program", kind="monitoring.trend", owner=cast.agency, topic="program:1")
    actions.answer(cast.operator, found("answered"), "Roller", "Replaced", seen=0)

    def listed(who=cast.inspector, **query):
        return [alert.key for alert in browser_of(who).get("/alerts/", query).context["page"]]

    assert listed() == ["scl", "msr", "program", "answered"]
    assert listed(area="msr") == ["msr", "answered"]
    assert listed(area="scl") == listed(severity=3) == listed(plant=cast.other_plant.pk) == ["scl"]
    assert listed(area="monitoring") == listed(topic="program:1") == ["program"]
    assert listed(stage="answered") == listed(q="held ANSWERED") == ["answered"]
    assert listed(cast.operator, plant=cast.other_plant.pk) == listed(severity="x") == []


def test_the_api_has_the_same_actions(cast, found):
    url = f"/api/v1/alerts/{found().pk}"
    plant, agency, outsider = map(api_of, (cast.manager, cast.inspector, cast.outsider))

    def post(client, step, **body):
        return client.post(f"{url}/{step}", body, "application/json").status_code

    answer = {"cause": "Roller", "action": "Replaced"}
    assert post(outsider, "answer", **answer, edition=0) == 404
    assert post(plant, "answer", cause="Roller", action="", edition=0) == 422
    assert post(plant, "answer", **answer, edition=0) == 201
    assert post(plant, "close", edition=1) == 403
    assert post(agency, "return", text="A picture?", edition=0) == 409
    assert post(agency, "return", text="A picture?", edition=1) == 201
    [file] = plant.post(f"{url}/files", {"text": "Here", "files": [upload()]}).json()["files"]
    assert b"a picture" in b"".join(agency.get(f"{url}/files/{file['id']}").streaming_content)
    assert outsider.get(f"{url}/files/{file['id']}").status_code == 404
    assert post(plant, "answer", **answer, edition=2) == post(agency, "comments", text="Good")
    assert agency.get("/api/v1/alerts?stage=answered&area=msr").json()["count"] == 1
    assert post(agency, "close", edition=3) == 201

    alert = agency.get(url).json()
    assert (alert["state"], alert["notes"][1]["action"]) == ("closed", "Replaced")
    assert [(note["kind"], note["by"]) for note in alert["notes"]][::6] == [
        ("raised", None),
        ("accepted", "inspector"),
    ]


def test_fault_19_people_who_write_at_once_are_each_named_in_the_audit(
    transactional_db, cast, found
):
    alert, people = found(), [cast.operator, cast.manager, cast.inspector, cast.engineer]
    seats = [(who.user.username, browser_of(who)) for who in people]

    def write():
        name, client = seats.pop()
        for _ in range(3):
            client.post(alert.get_absolute_url(), {"text": name, "edition": 0})

    at_once(write)

    events = Event.objects.filter(action="alert.comment")
    said = [(json.loads(event.text)["details"]["text"], event.user.username) for event in events]
    assert sorted(said) == sorted((who.user.username,) * 2 for who in people * 3)
    assert list(breaks(cast.company)) == []
