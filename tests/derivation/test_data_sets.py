import json

import numpy as np
import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction

from derivation import changes, loading
from derivation.actions import data_sets
from derivation.actions.data_sets import store_data_set, void_data_set
from derivation.actions.exclusions import exclude_piece, reinstate_piece
from derivation.loading import adjustments_of, load_pieces
from derivation.models import DataSet, Piece
from ingrade.audit.models import Event
from ingrade.errors import Refused
from ingrade.facts.files import path_of
from ingrade.standards import InputError, d1990
from ingrade.tables import ReadOptions

FILE = b"""piece,grade,mill,region,lot,MOR (MPa),E (GPa),rings per inch,pith,specific gravity
a,SS,M1,North,7,40.0,11.5,6,yes,0.45
b,,M2,South,7,35.25,,9,no,0.41
"""


def store(cast, content=FILE, **given):
    given = {"name": "Trial", "grade": "#2", "size": "2 x 4", **given}
    return store_data_set(cast.engineer, cast.agency, content, "t.csv", ReadOptions(), **given)


def test_pieces_are_kept_as_entered_and_loaded_in_psi(cast):
    data_set = store(cast)
    first = data_set.batch.pieces.first()
    assert first.entered == {
        "mor": ["40.0", "MPa"],
        "moe": ["11.5", "GPa"],
        "rings_per_inch": ["6", ""],
        "specific_gravity": ["0.45", ""],
    }
    assert (first.lot, first.pith) == ("7", "yes")
    pieces = load_pieces(data_set)
    assert pieces.mor == pytest.approx([5801.51, 5112.58], abs=0.01)  # 145.0377 psi to the MPa
    assert np.isnan(pieces.moe[1])
    assert (pieces.grade, pieces.size) == (["SS", "No.2"], ["2x4", "2x4"])
    assert (pieces.mill, pieces.region) == (["M1", "M2"], ["North", "South"])
    assert path_of(data_set.file_digest).read_bytes() == FILE
    (event,) = Event.objects.filter(action="data_set.stored")
    assert json.loads(event.text)["details"]["rows_digest"] == data_set.rows_digest


def test_mor_and_moe_come_from_loads(cast):
    loads = b"thickness,width,load,deflection,deflection load\n1.5,3.5,1800,0.25,400\n"
    data_set = store(cast, loads, span=63, loading=d1990.Loading.THIRD_POINT_MIDSPAN)
    pieces = load_pieces(data_set)
    assert data_set.properties == ["mor", "moe"]
    assert pieces.mor == pytest.approx([1800 * 63 / (1.5 * 3.5**2)])
    assert pieces.moe == pytest.approx([23 * 400 * 63**3 / (108 * 1.5 * 3.5**3 * 0.25)])
    with pytest.raises(InputError, match="needs a span"):
        store(cast, loads, name="No span")
    with pytest.raises(InputError, match="loaded in different ways"):
        adjustments_of([data_set, store(cast)])


def test_a_bad_row_is_named_and_nothing_is_stored(cast):
    with pytest.raises(InputError, match=r"(?s)row 3.*above zero"):
        store(cast, b"mor\n5000\n0\n6000\n")
    assert not Piece.objects.exists()


def test_a_failure_between_transactions_leaves_no_data_set(cast, monkeypatch):
    insert, calls = data_sets.insert_rows, []

    def fail_second(*args):
        if calls:
            raise OSError("The disk is full")
        calls.append(insert(*args))

    monkeypatch.setattr(data_sets, "_CHUNK", 1)
    monkeypatch.setattr(data_sets, "insert_rows", fail_second)
    with pytest.raises(OSError, match="full"):
        store(cast)
    assert (Piece.objects.count(), DataSet.objects.count()) == (1, 0)


def test_a_file_written_and_read_in_parts_is_whole_and_in_order(cast, monkeypatch):
    monkeypatch.setattr(data_sets, "_CHUNK", 3)
    monkeypatch.setattr(loading, "_CHUNK", 2)
    data_set = store(cast, "\n".join(["mor", *map(str, range(5001, 5008))]).encode())
    exclude_piece(cast.engineer, data_set, 2, "Damaged")
    assert load_pieces(data_set).mor.tolist() == [5001, 5003, 5004, 5005, 5006, 5007]


def test_a_second_submit_is_refused(cast):
    store(cast)
    with pytest.raises(Refused, match="already stored"):
        store(cast)


def test_pieces_never_change(cast):
    store(cast)
    with pytest.raises(IntegrityError), transaction.atomic():
        Piece.objects.update(grade="SS")


def test_a_correction_supersedes_once_and_tells_the_apps_above(cast, monkeypatch):
    told = []
    monkeypatch.setattr(changes, "_hooks", [lambda actor, data_set: told.append(data_set)])
    old = store(cast)
    with pytest.raises(InputError, match="empty"):
        store(cast, supersedes=old)
    new = store(cast, FILE.replace(b"40.0", b"41.0"), supersedes=old, reason="A slip")
    assert (old.latest(), list(DataSet.objects.current())) == (new, [new])
    with pytest.raises(Refused):
        store(cast, supersedes=old, reason="Again")
    void_data_set(cast.engineer, new, "Wrong species")
    assert told == [new, new]
    assert not DataSet.objects.current().exists()


def test_an_excluded_piece_is_left_out_until_it_is_reinstated(cast):
    data_set = store(cast)
    exclusion = exclude_piece(cast.engineer, data_set, 1, "Damaged by the forklift")
    assert load_pieces(data_set).piece == ["b"]
    reinstate_piece(cast.engineer, exclusion, "It was another piece")
    assert load_pieces(data_set).piece == ["a", "b"]


@pytest.mark.parametrize("who", ["operator", "stranger", "admin"])
def test_others_neither_store_nor_see(cast, who):
    actor = getattr(cast, who)
    store(cast)
    with pytest.raises(PermissionDenied):
        store_data_set(actor, cast.agency, FILE, "t.csv", ReadOptions(), name="Mine")
    assert not DataSet.objects.visible_to(actor.user).exists()
