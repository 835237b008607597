import numpy as np
import pytest

from ingrade.standards.d1990 import Pieces, derive, screen
from tests.standards.d1990.simulated import ramp


def test_slips_are_pointed_out_and_kept():
    mor = ramp(3000, step=100)
    moe = 1e6 + 100 * mor + np.tile([-2e4, 2e4], 30)
    thickness, names = np.full(60, 1.5), [f"P{i}" for i in range(60)]
    thickness[3], mor[5], names[9] = 1.999, 8800, "P8"
    pieces = Pieces(mor=mor, moe=moe, thickness=thickness, width=3.5, piece=names, grade="No.2")
    found = derive(pieces)
    assert [(s.index, s.column, s.value) for s in found.screening.suspects] == [
        (3, "thickness", 1.999),
        (5, "mor", 8800),
        (8, "piece", None),
        (9, "piece", None),
    ]
    assert [cell.summary.n for cell in found.cells] == [60, 60]
    assert any("piece P3, the thickness" in warning for warning in found.warnings)


def test_it_needs_no_grade_or_size_and_refuses_no_value():
    mor = np.append(ramp(3000), [-5, 20_000])
    found = screen(Pieces(mor=mor))
    assert [suspect.value for suspect in found.suspects] == [-5, 20_000]
    assert sum(found.cells[0].histograms["mor"].counts) == 62


def test_the_line_of_mor_on_moe():
    found = screen(Pieces(mor=[3000, 4000, 5000, np.nan], moe=[1e6, 1.2e6, 1.4e6, 2e6]))
    assert found.cells[0].mor_on_moe == pytest.approx((-2000, 0.005))
    assert found.suspects == ()
