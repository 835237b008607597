import csv

import numpy as np
import pytest

from ingrade.tables import ReadOptions, read_table

WORKBOOK = "lumber-2x4/summary_all08122013.xlsx"


def test_the_original_workbook_agrees_with_the_files_made_from_it(reference):
    options = ReadOptions(columns=["mor=MOR:ksi", "moe=evib"], where=["Group=R100"])
    table = read_table(reference / WORKBOOK, required=["piece", "mor", "moe"], options=options)
    expected = [
        row
        for bundle in "123"
        for row in csv.DictReader(
            (reference / f"lumber-2x4/bending-bundle-{bundle}.csv").read_text().splitlines()
        )
    ]
    assert len(table) == 174
    assert table.texts("piece") == [row["piece"] for row in expected]
    assert table.floats("moe").tolist() == [float(row["moe"]) for row in expected]
    assert table.floats("mor") == pytest.approx([float(row["mor"]) for row in expected], abs=0.005)


def test_its_tension_loads_are_read_without_their_sign(reference):
    options = ReadOptions(columns=["load=tensionload", "uts=:ksi"], where=["Group=T100"])
    table = read_table(reference / WORKBOOK, required=["load", "uts"], options=options)
    assert table.floats("load")[0] == 33_500
    assert np.nanmin(table.floats("load")) > 0


def test_the_sawmills_boards_are_read_with_their_outliers(reference):
    path = reference / "board-thickness/six-point-board-thickness.csv"
    options = ReadOptions(columns=["thickness=Pos:mil"])
    table = read_table(path, required=["thickness", "tested_at"], options=options)
    expected = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 7)) / 1000
    assert table.floats("thickness").tolist() == expected.ravel().tolist()
    assert table.times("tested_at")[0].isoformat() == "2010-02-18T03:04:46+00:00"
