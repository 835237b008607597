"""A plant's days. The default plan of 1650f-1.5E has a piece low under 1,230,000 psi."""

from ingrade.accounts.models import User
from tests.api.tour import Caller, fields
from tests.qc.mill import Mill, shift

LINE = "/lines/west-1650"
GOOD = [1_600_000] * 5
TWO_LOW = [1_200_000, 1_200_000, 1_700_000, 1_700_000, 1_700_000]


def pieces(values):
    return [{"moe": value, "broke": False} for value in values]


def sample(tour, at, values=GOOD, line=LINE, **more):
    made = tour.operator.post(f"{line}/samples", tested_at=at, pieces=pieces(values), **more)
    return f"{line}/samples/{made['id']}"


def lot(tour, number):
    times = {"started_at": shift(number, 0), "ended_at": shift(number, 12)}
    return tour.operator.post(f"{LINE}/lots", number=str(number), **times)


def a_host_sets_a_company_up(tour):
    admin, cast = tour.admin, tour.cast
    tour.manager.post("/organisations", 403, name="North", kind="company")
    company = admin.post("/organisations", name="Nort", kind="company", requires_second_step=True)[
        "id"
    ]
    assert admin.patch(f"/organisations/{company}", name="North", edition=0)["requires_second_step"]
    admin.patch(f"/organisations/{company}", 409, name="Stale", edition=0)
    assert admin.get(f"/organisations/{company}")["name"] == "North"
    assert [each["name"] for each in tour.operator.items("/organisations")] == ["Agency", "Company"]

    day = {"name": "Day", "starts": "06:00", "ends": "18:00"}
    place = {"organisation_id": company, "agency_id": cast.agency.pk, "time_zone": "America/Regina"}
    overlapping = [day, day | {"name": "Late", "starts": "17:00"}]
    assert fields(admin.post("/plants", 422, name="A", shifts=overlapping, **place)) == ["shifts"]
    plant = admin.post("/plants", name="A", shifts=[day], **place)["id"]
    assert admin.patch(f"/plants/{plant}", name="Mill A", edition=0)["shifts"] == [day]
    assert admin.get(f"/plants/{plant}")["name"] == "Mill A"
    assert [each["id"] for each in admin.items(f"/plants?organisation_id={company}")] == [plant]

    post = {"organisation_id": company, "role": "administrator"}
    assert fields(admin.post("/users", 422, username="kim", password="kim", **post)) == ["password"]
    kim = admin.post("/users", username="Kim", password="douglas-fir-larch", **post)["id"]
    assert User.objects.get(username="kim").check_password("douglas-fir-larch")
    own = Caller(tour, type(cast.admin)(User.objects.get(pk=kim)))
    own.patch(f"/plants/{plant}", 403, agency_id=cast.other_agency.pk, edition=1)
    own.get(f"/users/{cast.operator.user.pk}", 404)
    in_plant = post | {"plant_id": plant}
    assert fields(admin.post(f"/users/{kim}/memberships", 422, **in_plant)) == ["plant_id"]
    granted = admin.post(f"/users/{kim}/memberships", **in_plant | {"role": "plant_qc"})
    assert [each["username"] for each in own.items("/users?role=plant_qc")] == ["kim"]
    admin.delete(f"/users/{kim}/memberships/{granted['memberships'][1]['id']}")
    changed = admin.patch(f"/users/{kim}", name="Kim", edition=0)
    assert (changed["is_active"], len(changed["memberships"])) == (True, 1)
    assert admin.get(f"/users/{kim}") == changed

    token = own.get("/me")["token"]
    assert admin.items(f"/tokens?user_id={kim}") == [token]
    tour.operator.delete(f"/tokens/{token['id']}", 404)
    admin.delete(f"/tokens/{token['id']}")
    own.get("/me", 401)


def a_line_is_set_up_and_its_plan_changed(tour):
    admin, manager, cast = tour.admin, tour.manager, tour.cast
    values = {"system": "msr", "fb": 1700, "e": 1_550_000, "ft": 1100, "fc": 1700}
    assert fields(manager.post("/grades", 422, name="1750f-1.55E", **values)) == ["name"]
    manager.post("/grades", name="1700f-1.55E", **values)
    assert "1700f-1.55E" in [each["name"] for each in manager.items("/grades?system=msr")]

    made = {"plant_id": cast.plant.pk, "grade": "1650Fb-1.5E", "size": "2x4", "species": "SPF"}
    tour.operator.post("/lines", 403, code="a", **made)
    foreign = made | {"plant_id": cast.other_plant.pk}
    assert fields(manager.post("/lines", 422, code="a", **foreign)) == ["plant_id"]
    paper = {"reference": "C-1", "starts_on": "2020-01-01", "approves_plan": True}
    on_limit = manager.post("/lines", 422, code="a", certificate=paper | {"cusum": 186_000}, **made)
    assert fields(on_limit) == ["certificate.cusum"]
    # The agency has a login, so the company can't approve for it.
    assert not manager.post("/lines", code="a", certificate=paper, **made)["plan_approved"]
    letter = {"letter": "Letter 7", "file": b"Approved."}
    manager.upload("/lines/a/plans/1/approve-by-letter", 409, **letter)
    admin.get("/lines/a", 404)
    assert admin.patch("/lines/a/set-up", gauge="load_points", edition=0)["species"] == "SPF"
    assert admin.items(f"/plants/{cast.plant.pk}/lines") == [admin.get("/lines/a/set-up")]
    admin.post("/lines/a/open", reference="C-2", starts_on="2020-01-01", cusum=1000)
    tour.inspector.post("/lines/a/plans/1/approve", 200)
    assert [each["code"] for each in manager.items("/lines?status=in_control")] == ["a"]
    assert manager.items("/lines?status=suspect") == manager.items("/lines?kind=scl") == []

    def propose(status, **constants):
        return tour.engineer.post(
            "/lines/a/plans", status, after=1, reason="Table 3", constants=constants
        )

    for constants in ({"min_e": 1_500_000}, {"min_f": 1}, {"tension_daily": "no"}, {"cov": None}):
        assert fields(propose(422, **constants)) == [f"constants.{name}" for name in constants]
    first = manager.get("/lines/a/plans/1")["constants"]
    changes = {"cusum_limit": 200_000, "qualification_sizes": [[53, 1]]}
    assert propose(201, **first | changes)["constants"] == first | changes
    propose(409, cusum_limit=210_000)
    tour.engineer.post("/lines/a/plans/2/approve", 409)
    assert [each["in_force"] for each in manager.items("/lines/a/plans")] == [True, False]

    User.objects.filter(memberships__organisation=cast.agency).update(is_active=False)
    assert manager.upload("/lines/a/plans/2/approve-by-letter", 200, **letter)["in_force"]
    assert manager.get("/lines/a/plans/2/letter") == b"Approved."
    manager.post("/lines", code="b", **made)
    manager.upload("/lines/b/plans/1/approve-by-letter", 200, **letter)
    tested = sample(tour, shift(0), [1_550_000] * 53, "/lines/b", purpose="qualification")
    assert manager.upload(f"{tested}/witness-by-letter", **letter)["letter"] == "Letter 7"
    assert manager.get("/lines/b")["status"] == "in_control"


def a_correction_lifts_no_hold(tour):
    operator, manager = tour.operator, tour.manager
    Mill(tour.cast)
    sample(tour, shift(0), label="S0")
    failing = sample(tour, shift(1), TWO_LOW, lots=[1], note="Wet")
    assert [lot(tour, number)["may_ship"] for number in (0, 1)][1] is False
    [hold] = operator.items(f"{LINE}/holds?settled=false")
    lift = f"{LINE}/holds/{hold['id']}/lift"
    assert (hold["signals"], hold["is_open"], "1" in hold["lots"]) == (["min_e"], True, True)
    manager.post(lift, 409, reason="It looks fine")
    times = {"ended_at": shift(1, 1), "reason": "Clock", "edition": 0}
    operator.patch(f"{LINE}/lots/1", 409, **times)

    manager.post(f"{failing}/correct", 422, reason="Misread", purpose="retest")
    corrected = manager.post(f"{failing}/correct", reason="Misread", pieces=pieces(GOOD))
    assert (corrected["lots"], corrected["note"]) == (["1"], "Wet")
    assert corrected["pieces"][0]["values"] == {"moe": 1_600_000}
    assert operator.get(failing)["superseded_by_id"] == corrected["id"]
    assert operator.items(f"{LINE}/samples?lot=1") == [corrected]
    assert len(operator.items(f"{LINE}/samples?state=corrected")) == 1
    operator.post(f"{failing}/void", 409, reason="Twice")
    assert (operator.get(LINE)["held"], operator.get(f"{LINE}/lots/1")["may_ship"]) == (True, False)
    operator.post(f"{LINE}/dispositions", 409, lots=["1"], outcome="released")
    operator.post(f"{LINE}/shipments", 409, lot="1", reference="BOL 1")
    operator.post(lift, 403, reason="Misread")
    assert "second person" in manager.post(lift, 409, reason="Misread")["detail"]
    assert tour.inspector.post(lift, 200, reason="Saw the sheet")["state"] == "lifted"
    assert not operator.get(f"{LINE}/holds/{hold['id']}")["awaits_review"]

    assert "1" in [
        each["number"] for each in operator.items(f"{LINE}/lots?awaits_disposition=true")
    ]
    operator.post(f"{LINE}/dispositions", 422, lots=["1", "9"], outcome="released")
    assert operator.post(f"{LINE}/dispositions", lots=[1], outcome="released")["lots"][0][
        "may_ship"
    ]
    shipment = operator.post(f"{LINE}/shipments", lot="1", reference="BOL 1")
    assert operator.items(f"{LINE}/shipments?lot=1&was_cleared=true") == [shipment]
    assert [each["by"] for each in operator.items(f"{LINE}/dispositions?lot=1")] == ["operator"]
    assert [each["line"] for each in tour.inspector.items("/lots?number=1")] == ["west-1650"]
    lot(tour, 5)
    assert manager.patch(f"{LINE}/lots/5", number="5/A", reason="Tag", edition=0)["number"] == "5/A"
    extra = sample(tour, shift(4))
    assert operator.post(f"{extra}/void", 200, reason="Wrong line")["state"] == "void"
    # Shifts 0 and 1 start on the 6th, on the plant's clock. In UTC the second is on the 7th.
    assert len(operator.items(f"{LINE}/results?first=2025-01-06&last=2025-01-06")) == 2
    assert operator.items(f"{LINE}/samples?first=2025-01-07") == []
    assert operator.get(f"{LINE}/archive").startswith(b"PK")


def a_line_fails_its_retest_and_requalifies(tour):
    operator, inspector = tour.operator, tour.inspector
    Mill(tour.cast)
    sample(tour, shift(0), [1_264_000] * 5)
    said = {"cause": "Roller", "correction": "Replaced", "at": shift(0, 6)}
    operator.post(f"{LINE}/corrective-actions", 409, **said)
    sample(tour, shift(0, 4), [1_300_000] * 30, purpose="retest")
    assert operator.get(LINE)["status"] == "out_of_control"
    assert operator.post(f"{LINE}/corrective-actions", **said)["cause"] == "Roller"
    tested = sample(tour, shift(0, 8), [1_550_000] * 53, purpose="qualification")
    operator.post(f"{tested}/witness", 403)
    witnessed = inspector.post(f"{tested}/witness", note="Seen")
    assert inspector.items(f"{LINE}/decisions?kind=witness") == [witnessed]
    assert operator.get(LINE)["status"] == "in_control"
    chart = operator.get(f"{LINE}/chart")
    sums = {each["label"]: each["values"][0] for each in chart["panes"][1]["series"]}
    assert (len(chart["points"]), chart["pending"]) == (3, False)
    assert sums == {"Sum": 1_450_000 - 1_264_000, "Limit": 186_000, "Signal": 186_000}

    alert = f"/alerts/{inspector.items('/alerts?line=west-1650&state=open')[-1]['id']}"
    answer = {"cause": "Roller", "action": "Replaced"}
    operator.post(f"{alert}/answer", **answer, edition=operator.get(alert)["edition"])
    inspector.post(f"{alert}/return", text="Which?", edition=operator.get(alert)["edition"])
    operator.post(f"{alert}/comments", text="The top one")
    [file] = operator.upload(f"{alert}/files", text="Readings", files=b"1,2")["files"]
    assert inspector.get(f"{alert}/files/{file['id']}") == b"1,2"
    inspector.post(f"{alert}/close", text="Seen", edition=operator.get(alert)["edition"])
    head = inspector.items("/audit/events")[0]["hash"]
    assert inspector.get(f"/audit/heads/{head}")["matches"]


def a_machine_runs_and_is_calibrated(tour):
    operator, manager = tour.operator, tour.manager
    Mill(tour.cast)
    second = manager.post("/machines", plant_id=tour.cast.plant.pk, name="Grader 2", bar_hours=8)
    machine = f"/machines/{operator.items('/machines')[0]['id']}"
    operator.patch(machine, 403, bar_tolerance=25, edition=0)
    assert manager.patch(machine, bar_tolerance=1.5, edition=0)["lab_tolerance"] == 3
    assert operator.get(machine)["lines"] == ["west-1650"]
    assert fields(operator.post(f"/machines/{second['id']}/runs", 422, lines=["west-1650"])) == [
        "lines"
    ]
    operator.post(f"{machine}/runs", lines=["west-1650"])
    ended = operator.post(f"{machine}/end-run", 200)
    assert operator.items(f"{machine}/runs?ended=true") == [ended]

    operator.post(
        f"{machine}/settings", name="Boundary", after=1.4, reason="First", at="2025-01-06T08:00"
    )
    operator.post(f"{machine}/settings", name="boundary", after=1.45, reason="Yield")
    first, moved = operator.items(f"{machine}/settings?name=BOUNDARY")
    assert (first["at"], first["before"], moved["before"]) == ("2025-01-06T16:00:00Z", None, 1.4)
    assert operator.post(f"{machine}/calibrations", kind="bar", reference=[2], readings=[2.03])[
        "passed"
    ]
    failed = operator.post(f"{machine}/calibrations", kind="bar", reference=[2], readings=[2.04])
    assert (failed["passed"], failed["error"]) == (False, 2)
    assert operator.items(f"{machine}/calibrations-due?kind=bar")[0]["has_failed"]
    voided = operator.post(f"{machine}/calibrations/{failed['id']}/void", 200, reason="Wrong bar")
    assert operator.items(f"{machine}/calibrations?voided=true") == [voided]
    assert operator.get(LINE)["held"]


def a_quantity_is_charted(tour):
    operator, manager = tour.operator, tour.manager
    Mill(tour.cast)
    about = {"plant_id": tour.cast.plant.pk, "name": "Kiln MC", "kind": "individuals", "size": 1}
    assert fields(manager.post("/quantities", 422, lower=19, upper=9, **about)) == ["lower"]
    made = manager.post("/quantities", line="west-1650", unit="%", upper=19, **about)
    one = f"/quantities/{made['id']}"
    changed = manager.patch(one, rules="limits_only", edition=0)
    assert changed == made | {"rules": "limits_only", "edition": 1} == operator.get(one)
    assert operator.items("/quantities?line=west-1650") == [changed]
    for number, value in enumerate((14, 15, 14, 15)):
        operator.post(f"{one}/measurements", values=[value], measured_at=shift(number))
    limits = manager.post(f"{one}/limits", reason="Steady", last_at=shift(3), edition=1)
    # Every moving range is 1, and d2 is 1.128.
    assert (limits["center"], round(limits["sigma"], 3)) == (14.5, 0.886)
    assert operator.items(f"{one}/limits") == [limits]
    high = operator.post(f"{one}/measurements", values=[20], note="Rain")
    chart = operator.get(f"{one}/chart")
    assert [bool(point["broken_rules"]) for point in chart["points"]] == [False] * 4 + [True]
    assert (chart["points"][4]["outside_specification"], chart["capability"]["n"]) == (1, 5)
    new = operator.post(f"{one}/measurements/{high['id']}/correct", values=[15], reason="Slip")
    assert (new["measured_at"], new["note"]) == (high["measured_at"], "Rain")
    assert operator.get(f"{one}/measurements/{high['id']}")["state"] == "corrected"
    voided = operator.post(f"{one}/measurements/{new['id']}/void", 200, reason="Not ours")
    assert operator.items(f"{one}/measurements?state=void") == [voided]
    file = operator.get(f"{one}/export")
    again = operator.upload(f"{one}/imports", 202, file=file)
    assert operator.get(f"/imports/{again['id']}")["repeats"] == 4


def a_file_is_imported_and_reported(tour):
    manager, inspector = tour.manager, tour.inspector
    Mill(tour.cast)
    tester = Caller(tour, tour.cast.operator, line="west-1650")
    file = b"sample,tested_at,moe,broke\n" + b"A,2025-01-06 08:00,1600000,no\n" * 5
    begun = f"/imports/{tester.upload(f'{LINE}/imports', 202, file=file)['id']}"
    assert (tester.get(begun)["new"], tester.get(f"{begun}/file")) == (1, file)
    assert b"1600000" in tester.get(f"{LINE}/export")

    of_line = {"kind": "line", "subject": "west-1650"}
    assert [each["kind"] for each in manager.items("/report-kinds?kind=line")] == ["line"]
    asked = manager.post("/reports", 202, first="2025-01-01", last="2025-01-31", **of_line)
    report = f"/reports/{asked['id']}"
    assert manager.get(report)["state"] == "issued"
    assert (
        len(manager.items("/reports?last=2025-01-01")),
        manager.items("/reports?first=2025-02-01"),
    ) == (1, [])
    assert manager.get(f"{report}/issues/1/pdf").startswith(b"%PDF")
    inspector.post(f"{report}/issues/1/sign-off")
    schedule = manager.post("/report-schedules", every="month", **of_line)
    assert manager.items("/report-schedules?kind=line") == [schedule]
    manager.delete(f"/report-schedules/{schedule['id']}")

    tester.post(f"{begun}/void", 200, reason="Wrong line")
    assert len(manager.items("/imports?state=void")) == 1
