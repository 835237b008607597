"""Structural composite lumber, simulated."""

from django.utils import timezone

from derivation.scl.models import SpecimenSet
from ingrade.facts.files import path_of
from tests.api.tour import Caller, fields
from tests.scl.plant import ONE_LOW, SclPlant, day
from tests.scl.products import prepared
from tests.scl.test_evaluations import lots_of, stress

VALUES = {
    "fb": {"value": 2600, "size": 12, "m": 8, "cov_basis": 0.1, "unit_size": 3.5},
    "e": {"value": 2_000_000},
    "ft": {"value": 1600, "size": 48, "m": 8, "cov_basis": 0.1, "unit_size": 36},
}


def a_certified_product_fails_a_lot(tour):
    operator, manager, inspector = tour.operator, tour.manager, tour.inspector
    made = manager.post("/scl/products", plant_id=tour.cast.plant.pk, name="2.0E", kind="LVL")
    product, paper = (
        f"/scl/products/{made['id']}",
        {"reference": "C-1", "effective_on": "2025-01-06"},
    )
    manager.post(f"{product}/values", 403, values=VALUES, **paper)
    for name, wrong in (("e", {"value": 2.0}), ("fb", {"cov_basis": 10}), ("e", {"m": 8})):
        values = VALUES | {name: VALUES[name] | wrong}
        refusal = inspector.post(f"{product}/values", 422, values=values, **paper)
        assert fields(refusal) == [f"values.{name}.{key}" for key in wrong]
    issued = inspector.post(f"{product}/values", values=VALUES, **paper)
    assert all(issued["values"][name].items() >= given.items() for name, given in VALUES.items())
    assert manager.items(f"{product}/values") == [manager.get(product)["in_force"]] == [issued]
    manager.post(f"{product}/line", code="lvl", starts_on="2025-01-06")
    assert [each["line"] for each in manager.items("/scl/products?kind=LVL")] == ["lvl"]

    def propose(status, constants):
        return manager.post("/lines/lvl/plans", status, after=1, reason="Ours", constants=constants)

    for key in ("level", "least_piece"):
        assert fields(propose(422, {"limits": {"mor": {key: 7000}}})) == [
            f"constants.limits.mor.{key}"
        ]
    plan = manager.get("/lines/lvl/plans/1")["constants"]
    plan["schedules"]["bending"]["retest_pieces"] = 12
    assert propose(201, plan)["constants"] == plan
    inspector.post("/lines/lvl/plans/2/approve", 200)

    operator.post("/lines/lvl/lots", number="0", started_at=day(0, 0), ended_at=day(0, 8))
    pieces = [{"mor": mor, "moe": 2_100_000} for mor in ONE_LOW]
    sample = operator.post("/lines/lvl/samples", tested_at=day(0), lots=[0], pieces=pieces)
    [hold] = operator.items("/lines/lvl/holds")
    assert (hold["signals"], hold["lots"]) == (["mor.low_piece"], ["0"])
    assert len(operator.items("/lines/lvl/scl/results?outcome=failed&mode=bending&lot=0")) == 1
    assert operator.get("/lines/lvl/chart")["points"][0]["sample_id"] == sample["id"]
    said = {"cause": "Glue", "correction": "New batch"}
    assert fields(operator.post("/lines/lvl/corrective-actions", 422, **said)) == ["hold_id"]
    operator.post("/lines/lvl/corrective-actions", hold_id=hold["id"], **said)
    operator.post("/lines/lvl/dispositions", 409, lots=["0"], outcome="released")
    noted = manager.post(f"/lines/lvl/samples/{sample['id']}/correct", reason="Note", note="Knot")
    assert noted["tested_by"] == "operator"

    records, on = "/lines/lvl/scl/records", {"day": "2025-01-06"}
    assert fields(inspector.upload(records, 422, kind="tester", subject="Kim", **on)) == ["passed"]
    revision = manager.upload(
        records, kind="revision", subject="B", text="Glue", file=b"Rev B", **on
    )
    manager.upload(records, 403, kind="approval", parent_id=revision["id"], **on)
    approval = inspector.upload(records, kind="approval", parent_id=revision["id"], **on)
    assert manager.items(f"{records}?parent_id={revision['id']}") == [approval]
    assert manager.get(f"{records}/{revision['id']}/file") == b"Rev B"
    Caller(tour, tour.cast.manager, line="lvl").get(records, 403)

    change = {"changed_on": "2025-02-01", "description": "Aspen", "lowers_properties": True}
    assert manager.items(f"{product}/process-changes") == []
    assert manager.post(f"{product}/process-changes", **change).items() >= change.items()
    assert manager.get(product)["must_requalify"]
    manager.post(f"{product}/qualifications")


def an_evaluation_reduces_a_value(tour):
    manager, inspector = tour.manager, tour.inspector
    SclPlant(tour.cast).load(lots_of(10_000, 0.08))
    assert not manager.get("/lines/lvl/scl/evaluation")["pending"]
    all_of = "/lines/lvl/scl/evaluations"
    assert fields(manager.post(all_of, 422, reduce_to={"fb": 2700}, reason="Up")) == [
        "reduce_to.fb"
    ]
    draft = manager.post(all_of, reduce_to={"fb": 2400}, reason="The market")
    assert round(draft["values"][0]["kept"]["design_stress"]) == round(stress(10_000, 0.08))
    assert draft["reduced_values"][0]["published"] == 2400
    manager.post(f"{all_of}/1/sign", 403)
    signed = inspector.post(f"{all_of}/1/sign", 200)
    assert manager.items(f"{all_of}?signed=true") == [signed] == [manager.get(f"{all_of}/1")]
    assert manager.items("/scl/products")[0]["in_force"]["values"]["fb"]["value"] == 2400
    assert manager.get(f"{all_of}/1/pdf").startswith(b"%PDF")
    assert manager.get(f"{all_of}/1/archive").startswith(b"PK")


def a_product_is_qualified(tour):
    manager, inspector, engineer = tour.manager, tour.inspector, tour.engineer
    one = f"/scl/qualifications/{prepared(tour.cast).pk}"
    [stored] = manager.items(f"{one}/sets?method=" + SpecimenSet.objects.order_by("pk")[8].method)
    file = manager.get(f"{one}/sets/{stored['id']}/file")
    assert file == path_of(SpecimenSet.objects.get(pk=stored["id"]).file_digest).read_bytes()
    manager.post(f"{one}/sets/{stored['id']}/withdraw", 200, reason="To test without its humidity")
    kept = {
        name: stored[name]
        for name in ("method", "tested_on", "witness", "thickness", "width", "length")
    }
    again = engineer.upload(f"{one}/sets", file=file, decimal="point", **kept)
    assert again["results"] == stored["results"]
    about = {"topic": "creep", "reference": "R-2", "issued_on": "2019-12-02", "summary": "Met"}
    report = manager.upload(f"{one}/reports", passed=True, file=b"Met.", **about)
    assert manager.items(f"{one}/reports?topic=creep")[-1] == report
    assert manager.get(f"{one}/reports/{report['id']}/file") == b"Met."
    assert fields(
        manager.patch(f"{one}/choices", 422, distributions={"fb": "normal"}, edition=1)
    ) == ["reason"]
    chosen = manager.patch(
        f"{one}/choices", distributions={"fb": "normal"}, reason="Plot", edition=1
    )
    assert (chosen["choices"]["reference_depth"], chosen["properties"][0]["distribution"]) == (
        12,
        "normal",
    )

    def certify(caller, status, **more):
        paper = {
            "reference": "C-1",
            "effective_on": timezone.now().date().replace(year=2024, day=1),
        }
        sent = paper | {"inspected": True, "edition": caller.get(one)["edition"]} | more
        return caller.post(f"{one}/certify", status, **sent)

    assert "still open" in certify(inspector, 409)["detail"]
    for line in (line for line in chosen["checks"] if line["open"]):
        engineer.post(f"{one}/override", 409, key=line["key"], reason="I added the set")
        inspector.post(f"{one}/override", 200, key=line["key"], reason="The lab's log has it")
    assert "someone else" in certify(engineer, 409)["detail"]
    assert fields(certify(inspector, 422, inspected=False)) == ["inspected"]
    assert fields(certify(inspector, 422, values={"fb": 9000})) == ["values.fb"]
    assert (
        certify(inspector, 200, values={"fb": 2500})["certified"]["values"]["fb"]["value"] == 2500
    )
    assert len(manager.items("/scl/qualifications?certified=true")) == 1
    assert manager.get(f"{one}/archive").startswith(b"PK")
