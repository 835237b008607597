import json
import zlib
from dataclasses import replace
from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied

from derivation import computing
from derivation.actions.data_sets import void_data_set
from derivation.actions.derivations import start_derivation
from derivation.actions.exclusions import exclude_piece
from derivation.claims import headline
from derivation.comparison import changes
from derivation.loading import pieces_of
from derivation.models import Progress, Result
from ingrade import __version__
from ingrade.audit.models import Event
from ingrade.standards import InputError, d1990
from tests.cast import browser_of, run_jobs
from tests.derivation.studies import as_csv, derived, fresh, one_cell, stored
from tests.standards.d1990.simulated import as_columns, matrix


def test_a_job_derives_the_values_and_claims_only_the_tested_size(cast):
    data_set = stored(cast, one_cell())
    derivation = start_derivation(cast.engineer, cast.agency, [data_set], name="A", species="Fir")
    assert (derivation.state, derivation.design_values) == ("running", {})
    run_jobs()
    derivation = fresh(derivation)
    assert (derivation.state, derivation.result.version) == ("draft", __version__)
    (claim,) = headline(derivation.result.found)
    assert (claim.grade, claim.size, claim.values["fb"].value) == ("No.2", "2x4", 1700)
    assert claim.values["fb"].unrounded == pytest.approx(1683.07, abs=0.01)


def test_the_stored_result_is_what_the_library_and_the_command_give(cast, ingrade, tmp_path):
    rows = [row for row in matrix(n=30, species=("Fir", "Pine")) if row["size"] == "2x4"]
    options = d1990.DerivationOptions(no1_as_no2=True)
    derivation = derived(cast, stored(cast, rows), options=options)
    (tmp_path / "tests.csv").write_bytes(as_csv(rows))
    by_command = ingrade("derive", tmp_path / "tests.csv", "--no1-as-no2", "--json").json
    assert derivation.design_values == by_command["design_values"]
    assert derivation.characteristic == by_command["characteristic"]
    names = [f"in row {row}" for row in range(2, len(rows) + 2)]
    direct = d1990.derive(d1990.Pieces(**as_columns(rows), names=names), options)
    assert vars(derivation.result.found) == vars(replace(direct, pieces={}))


def test_a_result_that_an_earlier_release_stored_is_still_read():
    """If this fails, a change to the library's results needs defaults, or a conversion."""
    text = (Path(__file__).parent / "stored_result.json").read_bytes()
    found = Result(packed=zlib.compress(text)).found
    assert found.by_size["No.2"]["2x4"]["fb"].value == 1700
    assert found.explain("No.2", "fb", "2x4")[-1].clause == "D1990 12.8"


def test_it_repeats_exactly_whatever_happens_to_its_data_later(cast):
    data_set = stored(cast, one_cell())
    first = derived(cast, data_set)
    second = start_derivation(cast.engineer, cast.agency, [data_set], name="B", species="Spruce")
    exclude_piece(cast.engineer, data_set, 1, "Damaged")
    run_jobs()
    assert fresh(second).result.digest == first.result.digest
    third = derived(cast, data_set)
    assert [len(pieces_of(d).mor) for d in (first, third)] == [60, 59]
    ratio = third.characteristic["No.2"]["mor"] / first.characteristic["No.2"]["mor"]
    assert ratio == pytest.approx(4010 / 4000)


def test_a_job_delivered_twice_stores_one_result(cast):
    data_set = stored(cast, one_cell())
    derivation = start_derivation(cast.engineer, cast.agency, [data_set], name="A", species="Fir")
    copies = [fresh(derivation), fresh(derivation)]
    assert not any(copy.is_computed for copy in copies)  # both began before either ended
    for copy in copies:
        computing.compute(copy)
    (event,) = Event.objects.filter(action="derivation.computed")
    assert json.loads(event.text)["details"]["digest"] == Result.objects.get().digest


def test_progress_is_stored_as_it_goes(cast, monkeypatch):
    seen, store = [], Progress.objects.update_or_create

    def watch(*args, **given):
        seen.append(store(*args, **given)[0].done)

    monkeypatch.setattr(computing, "_REPORT_EVERY", 0)
    monkeypatch.setattr(Progress.objects, "update_or_create", watch)
    derived(cast, stored(cast, one_cell()))
    assert seen == sorted(seen)
    assert seen[0] < seen[3] < seen[-1] == 1


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (one_cell()[:20], "No.2 2x4 MOR: a tolerance limit needs 28 pieces, 8 more"),
        ([{**one_cell()[0], "grade": "Prime", "piece": "P7"}, *one_cell()], "P7 (row 2)"),
    ],
)
def test_data_that_give_no_values_end_with_the_cause(cast, rows, message):
    derivation = derived(cast, stored(cast, rows))
    assert derivation.state == "failed"
    assert message in derivation.result.error
    assert "D1990" in derivation.result.error


def test_the_meter_is_the_data_sets_own(cast):
    metered = stored(cast, one_cell(moisture=14), meter="four-pin")
    options = d1990.DerivationOptions(d1990.Adjustments(meter=d1990.Meter(False, (0.9, 0.1))))
    derivation = derived(cast, metered, options=options)
    assert derivation.result.found.options.adjustments.meter == d1990.Meter(True, (0.9, 0.1))
    with pytest.raises(InputError, match="no uncorrected meter"):
        derived(cast, stored(cast, one_cell(), name="Oven"), options=options)


def test_pieces_cant_count_twice_or_once_void(cast):
    first, twin = (stored(cast, one_cell(), name) for name in "AB")
    with pytest.raises(InputError, match="count twice"):
        derived(cast, first, twin)
    void_data_set(cast.engineer, twin, "A copy")
    with pytest.raises(InputError, match="voided"):
        derived(cast, twin)
    with pytest.raises(PermissionDenied):
        start_derivation(cast.inspector, cast.agency, [first], name="A", species="Fir")


def test_side_by_side_shows_what_moved_and_what_is_no_longer_claimed(cast):
    old = derived(cast, stored(cast, one_cell(moe=1_500_000), "Old"))
    new = derived(cast, stored(cast, one_cell(2990), "New"))
    rows = {change.name: change for change in changes(old, new)}
    assert (rows["fb"].size, rows["fb"].old, rows["fb"].new) == ("2x4", 1700, 1250)
    assert rows["fb"].fraction == pytest.approx(-450 / 1700)
    assert (rows["e"].old, rows["e"].new, rows["e"].fraction) == (1_500_000, None, None)


def test_pieces_with_no_species_shrink_as_the_derivations_species_does(cast):
    data_set = stored(cast, one_cell(moisture=22, width=3.56))
    named = stored(cast, one_cell(moisture=22, width=3.56, species="Redwood"), "Named")
    redwood, fir = (derived(cast, data_set, species=name) for name in ("Redwood", "Fir"))
    assert redwood.characteristic == derived(cast, named).characteristic != fir.characteristic


def test_a_data_set_with_every_piece_excluded_is_shown_and_gives_no_values(cast):
    data_set = stored(cast, one_cell()[:1])
    exclude_piece(cast.engineer, data_set, 1, "Damaged")
    assert "Damaged" in browser_of(cast.engineer).get(data_set.get_absolute_url()).text
    assert derived(cast, data_set).result.error
