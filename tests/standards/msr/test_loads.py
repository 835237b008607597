from fractions import Fraction

import pytest

from ingrade.standards import InputError, msr
from ingrade.standards.msr import Beam, Gauge, Mode
from tests.standards.msr.lines import PLAN

B, H, L = Fraction("1.5"), Fraction("3.5"), Fraction("73.5")
BEAM = Beam(B, H, L)


def test_stress_is_moment_over_section_modulus_or_load_over_area():
    load = Fraction(900)
    assert msr.stress_from_load(load, BEAM, Mode.BENDING) == (load / 2 * L / 3) / (B * H**2 / 6)
    assert msr.stress_from_load(load, BEAM, Mode.TENSION) == load / Fraction("5.25")


@pytest.mark.parametrize(("gauge", "x"), [(Gauge.MIDSPAN, L / 2), (Gauge.LOAD_POINTS, L / 3)])
def test_e_comes_back_from_the_elastic_curve(gauge, x):
    load, moe, inertia = Fraction(400), 1_650_000, B * H**3 / 12

    def under_one_load(a):
        near, far = min(x, a), L - max(x, a)
        return load / 2 * near * far * (L**2 - near**2 - far**2) / (6 * L * moe * inertia)

    deflection = under_one_load(L / 3) + under_one_load(2 * L / 3)
    assert msr.moe_from_deflection(load, deflection, BEAM, gauge) == moe


def test_the_proof_load_is_rounded_up():
    assert msr.proof_load(PLAN, BEAM, Mode.BENDING) == 867  # 3,465 psi is 866.25 lb
    assert msr.proof_load(PLAN, BEAM, Mode.TENSION) == 11_246  # 2,142 psi is 11,245.5 lb


def test_zero_sizes_and_deflections_are_refused():
    with pytest.raises(InputError, match="greater than zero"):
        Beam(B, Fraction(0), L)
    with pytest.raises(InputError, match="greater than zero"):
        msr.moe_from_deflection(Fraction(400), Fraction(0), BEAM)
