import numpy as np
import pytest

from ingrade.standards import InputError, d3957
from ingrade.standards.d245 import ClearWood
from ingrade.standards.d3957 import BeamPiece, Face, Kerf, KerfMethod, Profile, WallPiece

PINE = ClearWood(3632, 1718, 522, 218, 994_000)


def wall(width=5, height=6, **given):
    return d3957.grade_wall_log(Profile.rectangular(width, height), PINE, **given)


def beam(**given):
    return d3957.grade_beam(8, PINE, **given)


def knots(grade):
    return [limit.knot for limit in grade.limits.values()]


def modulus_by_slices(knot):
    y = np.linspace(-4, 2.8, 200_001)
    half = np.sqrt(16 - y**2)
    lost = np.maximum(-y, 0) * knot / np.sqrt(64 - knot**2)
    width = 2 * np.maximum(half - lost, 0)
    centroid = np.average(y, weights=width)
    return (width * (y - centroid) ** 2).sum() / np.abs(y[width > 0] - centroid).max()


@pytest.mark.parametrize("knot", [0.5, 2.67, 5, 7.5])
def test_a_beams_knot_ratio_against_integration(knot):
    expected = modulus_by_slices(knot) / modulus_by_slices(0)
    assert d3957.beam_knot_ratio(knot, 8) == pytest.approx(expected, abs=1e-4)


def test_a_beam_takes_the_least_of_knots_slope_and_cap():
    small = beam(knot=0.5)
    assert (small.knot_ratio > 0.9, small.ratio, small.slope) == (True, 0.76, 15)
    assert "capped" in small.warnings[0]
    assert beam(ratio=0.9).knot == beam(ratio=0.76).knot
    steep = beam(knot=0.5, slope=6)
    assert (steep.ratio, steep.design_values["e"].value) == (0.40, 800_000)
    wanted = beam(ratio=0.61)
    assert (wanted.knot, wanted.slope) == (4, 10)  # 61.2 % at 4 in., and 60.2 % at 4 1/8


def test_the_flat_may_reach_its_limit_but_earns_nothing():
    assert d3957.grade_beam(7, PINE, knot=2, flat=1.05).flat == 1.05
    assert beam(knot=3, flat=0.1).design_values == beam(knot=3).design_values


def test_each_load_has_its_own_knot_limits():
    # A 12 in. face at 49.5 %: 1/24 + 0.505 x 12.5 = 6.35, or 1/24 + 0.505 x sqrt(75) = 4.42.
    side = wall(6, 12, ratio=0.5).limits[Face.LEFT]
    assert (side.vertical, side.lateral, side.knot) == (6.25, 4.375, 4.375)
    top = wall(12, 6, ratio=0.5).limits[Face.TOP]
    assert (top.vertical, top.lateral) == (4.375, 6.25)


def test_the_ratios_of_given_knots():
    grade = wall(6, 12, narrow_knot=1, wide_knot=4)
    # 1 - (4 - 1/24) / 12.5, and 1 - (4 - 1/24) / sqrt(75)
    assert (grade.vertical_ratio, grade.lateral_ratio, grade.slope) == (0.68, 0.54, 12)
    ratios = {name: grade.design_values[name].ratio for name in ("fb", "fb_lateral", "ft", "fc")}
    assert ratios == {"fb": 0.68, "fb_lateral": 0.54, "ft": 0.54, "fc": 0.68}
    assert knots(wall(12, 6, narrow_knot=1, wide_knot=4)) == [4, 4, 1, 1]


def test_compression_feels_a_narrow_face_knot_and_the_slope():
    assert wall(narrow_knot=2.5, wide_knot=0).compression_ratio == 0.62
    steep = wall(narrow_knot=0, wide_knot=0, slope=6)
    assert (steep.ratio, steep.compression_ratio) == (0.40, 0.56)


def test_a_kerf_by_its_width_lowers_only_its_own_face():
    cut = wall(ratio=0.61, kerfs=[Kerf(Face.TOP, 0.5, 1)])
    assert knots(cut) == [1.625, 2.125, 2.5, 2.5]
    assert [limit.over_kerf for limit in cut.limits.values()] == [2.125, None, None, None]
    back = wall(narrow_knot=1.625, wide_knot=2.5, kerfs=cut.kerfs)
    assert back.ratio == 0.61 < wall(narrow_knot=1.625, wide_knot=2.5).vertical_ratio


def test_kerfs_past_the_middle_get_a_warning():
    def warnings(*cuts):
        return wall(ratio=0.5, kerfs=[Kerf(face, 0.25, depth) for face, depth in cuts]).warnings

    assert warnings((Face.TOP, 3), (Face.TOP, 3), (Face.LEFT, 2.5)) == ()
    assert "halfway" in warnings((Face.LEFT, 2.6))[0]
    assert "halfway" in warnings((Face.TOP, 2), (Face.BOTTOM, 1.1))[0]


def test_kerfs_by_displacement_lower_every_face():
    grooves = [Kerf(Face.TOP, 0.75, 1)] * 2
    cut = wall(6, 12, ratio=0.5, kerfs=grooves, kerf_method=KerfMethod.DISPLACEMENT)
    assert knots(cut) == [3.125 - 6 / 24] * 2 + [4.375 - 12 / 24] * 2


@pytest.mark.parametrize(
    ("make", "given", "cause"),
    [
        (beam, {"knot": 2, "flat": 1.21}, r"deeper than 0\.3R, which is 1\.2 in"),
        (beam, {"knot": 8.1}, "larger than its 8 in. diameter"),
        (beam, {"knot": -1}, "zero or more"),
        (beam, {"ratio": 61}, "as a fraction"),
        (beam, {"knot": 2, "ratio": 0.6}, "either"),
        (wall, {"narrow_knot": 5.1, "wide_knot": 2}, "larger than its 5 in. narrow face"),
        (wall, {"narrow_knot": 2}, "both faces"),
        (wall, {"ratio": 0.9, "kerfs": [Kerf(Face.TOP, 2, 1)]}, "kerfs alone"),
        (wall, {"ratio": 0.5, "kerfs": [Kerf(Face.LEFT, 0.2, 5)]}, "right through"),
        (wall, {"ratio": 0.5, "kerfs": [Kerf(Face.TOP, 5, 1)]}, "as wide as"),
    ],
)
def test_refusals(make, given, cause):
    with pytest.raises(InputError, match=cause):
        make(**given)


def test_a_piece_gets_the_best_grade_that_it_meets():
    grades = [wall(ratio=ratio) for ratio in (0.40, 0.74, 0.61)]

    def verdict(top, slope):
        found = d3957.best_grade(WallPiece(dict.fromkeys(Face, 0) | {Face.TOP: top}, slope), grades)
        return found.best, found.next_better, [check.what for check in found.limited_by]

    assert verdict(0, 14) == (1, None, [])
    assert verdict(2.125, 10) == (2, 1, ["top", "slope"])  # on both limits
    assert verdict(2.13, 10) == (0, 2, ["top"])
    assert verdict(0, 5) == (None, 0, ["slope"])
    with pytest.raises(InputError, match="bottom face's largest knot"):
        d3957.best_grade(WallPiece({Face.TOP: 1}, 10), grades)


def test_a_beam_is_set_against_the_grades_of_its_own_diameter_first():
    asked = [(8, 0.74), (8, 0.61), (12, 0.74), (12, 0.61), (10, 0.74), (10, 0.61)]
    grades = [d3957.grade_beam(diameter, PINE, ratio=ratio) for diameter, ratio in asked]

    def verdict(diameter, knot):
        found = d3957.best_grade(BeamPiece(diameter, 1, knot, 20), grades)
        places = [None if i is None else asked[i] for i in (found.best, found.next_better)]
        return *places, [check.what for check in found.limited_by]

    assert verdict(12, 1) == ((12, 0.74), None, [])
    assert verdict(10, 1) == ((10, 0.74), None, [])  # the larger grade is no better
    assert verdict(8, 3.5) == ((8, 0.61), (8, 0.74), ["knot"])
    assert verdict(10, 6) == (None, (10, 0.61), ["knot"])
    assert verdict(7, 1) == (None, (8, 0.61), ["diameter"])


def test_a_beam_must_be_as_large_as_its_grade():
    grades = [beam(knot=2.67)]
    assert d3957.best_grade(BeamPiece(9, 1.35, 2.67, 14), grades).best == 0
    assert d3957.best_grade(BeamPiece(7.9, 1, 1, 14), grades).limited_by[0].what == "diameter"
    with pytest.raises(InputError, match=r"0\.3R"):
        d3957.best_grade(BeamPiece(8, 1.3, 1, 14), grades)
