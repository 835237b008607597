"""An agency's work on simulated lumber."""

from tests.api.tour import fields
from tests.derivation.logs.grades import PINE, WALL
from tests.derivation.studies import as_csv, one_cell
from tests.monitoring.agency import MOE, MOR, PUBLISHED, TERMS, Agency, sound_arguments
from tests.monitoring.lumber import lumber_csv


def design_values_are_derived_and_published(tour):
    engineer, reviewer, file = tour.engineer, tour.reviewer, as_csv(one_cell())
    tour.manager.upload("/data-sets", 403, file=file)
    engineer.upload("/data-sets", 422, file=b"mor\n4000\nstrong\n")
    first = engineer.upload("/data-sets", file=file, species="Spruce", test_method="D4761")
    stored = engineer.upload(f"/data-sets/{first['id']}/correct", name="Tests", reason="Its name")
    assert (stored["test_method"], stored["file_digest"]) == ("D4761", first["file_digest"])
    assert engineer.items("/data-sets?is_current=true") == [stored]
    data = f"/data-sets/{stored['id']}"
    assert engineer.post(f"{data}/pieces/1/exclude", 200, reason="Split")["excluded"] == [1]
    assert engineer.post(f"{data}/pieces/1/reinstate", 200, reason="Sound") == engineer.get(data)
    assert (
        engineer.get(f"{data}/pieces?size=2x4&limit=1")["count"],
        engineer.get(f"{data}/file"),
    ) == (60, file)
    assert engineer.get(f"{data}/export").count(b"\n") == 61

    study = {"name": "Study", "species": "Spruce"}
    assert fields(engineer.post("/derivations", 422, data_set_ids=[first["id"]], **study)) == [
        "data_set_ids"
    ]
    study["data_set_ids"] = [stored["id"]]
    assert fields(engineer.post("/derivations", 422, group={"SS": {"moe": 1.6}}, **study)) == [
        "group.SS.moe"
    ]
    one = f"/derivations/{engineer.post('/derivations', 202, **study)['id']}"
    reviewer.post(f"{one}/approve", 409, effective_on="2020-01-01")
    failed = [each["number"] for each in engineer.get(one)["checks"] if each["outcome"] == "failed"]
    engineer.post(f"{one}/override", 200, checks=failed, reason="A simulated study")
    assert (
        "second engineer"
        in engineer.post(f"{one}/approve", 409, effective_on="2020-01-01")["detail"]
    )
    published = reviewer.post(f"{one}/approve", 200, effective_on="2020-01-01")
    assert published["by_size"]["No.2"]["2x4"]["fb"] == 1700  # 1,683 by hand; see `one_cell`
    assert engineer.items("/design-values?species=spruce") == [published]
    assert engineer.get(f"{one}/result")
    starts = [engineer.get(f"{one}/{name}")[:2] for name in ("pdf", "xlsx", "archive")]
    assert starts == [b"%P", b"PK", b"PK"]
    engineer.post(f"{one}/withdraw", 409, reason="In force")
    second = engineer.post("/derivations", 202, **study)["id"]
    engineer.post(f"/derivations/{second}/withdraw", 200, reason="Twice")
    assert [each["id"] for each in engineer.items("/derivations?state=withdrawn")] == [second]
    assert not engineer.post(f"{data}/void", 200, reason="Load cell")["is_current"]


def log_grades_are_designed(tour):
    engineer, reviewer = tour.engineer, tour.reviewer
    about = PINE | {"name": "Pine", "source": "Simulated"}
    engineer.post("/log-species", 422, **about | {"e": 0.994})
    old = engineer.post("/log-species", **about | {"shear": 700})["id"]
    species = engineer.post(f"/log-species/{old}/correct", reason="Misread", **about)
    assert engineer.items("/log-species?is_current=true") == [species]
    assert not engineer.get(f"/log-species/{old}")["is_current"]

    named = {"name": "Cabin", "species_id": species["id"]}
    assert fields(engineer.post("/log-grades", 422, kind="beam", knot=2.67, **named)) == [
        "diameter"
    ]
    both = engineer.post("/log-grades", 422, kind="beam", diameter=8, knot=2.67, ratio=0.6, **named)
    assert fields(both) == ["knot"]
    wall = engineer.post("/log-grades", kind="wall", **WALL, **named)
    assert wall["design"] == WALL | {"kerf_faces": ""}
    beam = engineer.post("/log-grades", kind="beam", diameter=8, knot=2.67, **named)
    one, piece = f"/log-grades/{beam['id']}", "check?diameter=8&flat=1&slope=20"
    engineer.get(f"{one}/{piece}&knot=2", 409)
    engineer.post(f"{one}/approve", 409, effective_on="2020-01-01")
    approved = reviewer.post(f"{one}/approve", 200, effective_on="2020-01-01")
    assert engineer.items("/log-grades?state=in_force") == [approved]
    assert engineer.get(one)["rules"]["knot"] == 2.67
    assert engineer.get(f"{one}/{piece}&knot=2.67")["best"] == approved
    too_large = {"what": "knot", "measured": 2.7, "limit": 2.67}
    assert engineer.get(f"{one}/{piece}&knot=2.7")["limited_by"] == [too_large]
    assert fields(engineer.get(f"{one}/{piece}", 422)) == ["knot"]
    assert [engineer.get(f"{one}/{name}")[:2] for name in ("pdf", "archive")] == [b"%P", b"PK"]
    assert engineer.post(f"{one}/withdraw", 200, reason="Unused")["state"] == "withdrawn"


def a_program_finds_a_shift(tour):
    engineer, agency = tour.engineer, Agency(tour.cast)
    opened = engineer.upload("/programs", species="Pine", cells=[MOR, MOE], file=lumber_csv())
    agency.pk, agency.reviewer, one = opened["id"], tour.cast.reviewer, f"/programs/{opened['id']}"

    def decide(*kinds):
        for kind in kinds:
            engineer.post(f"{one}/{kind.replace('_', '-')}", **sound_arguments(kind))

    def test(level):
        engineer.upload(f"{one}/data", file=lumber_csv(level))
        decide("close_round")

    engineer.patch(one, edition=opened["edition"], **TERMS)
    engineer.post(f"{one}/values", published=PUBLISHED, source="The rule book")
    assert fields(engineer.post(f"{one}/plan-round", 422, pieces=0)) == ["pieces"]
    decide("plan_round", "cancel_round")
    test(1)
    decide("submit_results", "return_results", "submit_results", "approve_results")
    rounds = engineer.items(f"{one}/rounds")
    assert [each["decided_shifted"] for each in rounds] == [None, False]
    assert engineer.get(f"{one}/rounds/2")["shifted"] is False
    assert engineer.get(f"{one}/rounds/2/archive").startswith(b"PK")
    assert [each["cell"] for each in engineer.items(f"{one}/trend")] == [MOR, MOE]
    agency.correct(
        agency.history.rounds[agency.program.rounds.last().pk].data_sets()[0], lumber_csv(0.8)
    )
    engineer.post(f"{one}/resolve", 409, note="Too early")
    decide("act_on_correction", "start_evaluation", "respond")
    test(1)
    decide("resolve", "start_reassessment")
    test(1)
    decide("end_unchanged", "start_reassessment")
    test(0.8)
    decide("derive")
    agency.second_engineer_approves()
    decide("submit_values", "return_values", "submit_values", "approve_values", "retire")
    assert engineer.items("/programs?species=pine") == [engineer.get(one)]
    assert [each["after"] for each in engineer.items(f"{one}/timeline?kind=retire")] == ["retired"]
