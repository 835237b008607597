import math

import numpy as np
import pytest

from ingrade.standards import InputError
from ingrade.standards.d3957 import Face, Profile, inscribed_rectangle, surface_faces
from ingrade.standards.d3957.profiles import parse_corners

GROOVED = "0,0 2,0 2,.6 4,.6 4,0 6,0 6,8 4,8 4,8.6 2,8.6 2,8 0,8"


def polygon(text):
    return Profile.polygon(parse_corners(text))


@pytest.mark.parametrize(
    ("profile", "width", "height"),
    [
        # A cut corner touches the circle: a² + (a - 1/2)² = R².
        (Profile.round(8), 0.5 + math.sqrt(31.75), 0.5 + math.sqrt(31.75)),
        # The flats hold the height at 6, where (w/2)² + 2.5² = 4².
        (Profile.flat_sided(8, 6), 2 * math.sqrt(9.75), 6),
        (Profile.d_shaped(7, 8, 10), 5.5, 8),  # the flat is 5 long, and a corner may stand out
        (Profile.rectangular(5.3, 6.1), 5.3, 6.1),
        (polygon("0,0 10,0 5,10"), 5.25, 5.25),  # w + h = 10.5
        (polygon(GROOVED), 6, 7.4),  # neither the groove nor the tongue counts
        (polygon("0,0 3,0 3,7 5,7 5,0 9,0 9,9 0,9"), 4, 9),  # the wider leg
        (polygon("0,0 10,0 10,3 3,3 3,9 0,9"), 10, 3),
    ],
)
def test_the_inscribed_rectangle(profile, width, height):
    box = inscribed_rectangle(profile)
    assert width - 0.011 < box.width <= width + 1e-9
    assert height - 0.011 < box.height <= height + 1e-9


def is_inside(points, x, y):
    """By the winding angle, which shares nothing with the search."""
    rays = np.array([complex(*point) for point in points]) - (x + 1j * y)[..., None]
    return np.abs(np.angle(np.roll(rays, -1, axis=-1) / rays).sum(axis=-1)) > math.pi


def fits(points, x, y, width, height):
    a, b = np.asarray(width)[..., None] / 2 - 1e-6, np.asarray(height)[..., None] / 2 - 1e-6
    share = np.linspace(0, 1, 12)
    across = np.concatenate([(a - 0.5) * share, a - 0.5 * share, a + 0 * share], axis=-1)
    up = np.concatenate([b + 0 * share, b - 0.5 + 0.5 * share, (b - 0.5) * share], axis=-1)
    x, y = np.asarray(x)[..., None], np.asarray(y)[..., None]
    quarters = [is_inside(points, x + i * across, y + j * up) for i in (1, -1) for j in (1, -1)]
    return np.all(quarters, axis=(0, -1))


@pytest.mark.parametrize("seed", range(5))
def test_on_any_outline_it_fits_and_no_rectangle_tried_beats_it(seed):
    rng = np.random.default_rng(seed)
    corners = rng.uniform(3, 6, 9) * np.exp(2j * np.pi * (np.arange(9) + rng.random(9)) / 9)
    points = [(corner.real, corner.imag) for corner in corners]
    box = inscribed_rectangle(Profile.polygon(points))
    assert fits(points, box.x, box.y, box.width, box.height)
    x, y = box.x + rng.normal(0, 0.4, 400), box.y + rng.normal(0, 0.4, 400)
    stretch = np.exp(rng.normal(0, 0.15, 400))
    assert not fits(points, x, y, 1.02 * box.width * stretch, 1.02 * box.height / stretch).any()


def test_the_diagonals_divide_the_surface():
    profile = Profile.round(8)
    top = [
        points
        for face, points in surface_faces(profile, inscribed_rectangle(profile))
        if face == Face.TOP
    ]
    corner = 4 / math.sqrt(2)
    assert [*top[0][0], *top[0][-1]] == pytest.approx([corner, corner, -corner, corner], abs=1e-3)
    flat = inscribed_rectangle(Profile.rectangular(8, 6))
    assert [face for face in Face if flat.is_wide(face)] == [Face.TOP, Face.BOTTOM]


@pytest.mark.parametrize(
    ("corners", "cause"),
    [
        ("0,0 6,6 6,0 0,6", "crosses itself: the side from corner 1 meets the side from corner 3"),
        ("0,0 6,0 6,6 3,0 0,6", "crosses itself"),  # it only touches
        ("0,0 8,0 6,0 6,6", "crosses itself"),  # it doubles back
        ("0,0 3,3 6,6", "crosses itself"),
        ("0,0 3,3 6,0 6,6 3,3 0,6", "crosses itself"),  # one corner twice
        ("0,0 6,0 0,0", "from 3 to 100"),
        ("0,0 6,0 six,6", "isn't two numbers"),
        ("0,0 150,0 150,200", "width must be from 2 to 48"),
        ("0,0 1,0 9,8 8,8", "too thin"),
    ],
)
def test_a_bad_outline_is_refused(corners, cause):
    with pytest.raises(InputError, match=cause):
        inscribed_rectangle(polygon(corners))


def test_corners_are_read_however_they_are_pasted():
    ways = ("0,0 6,0 6,7.5", "(0, 0), (6, 0), (6, 7.5)", "0\t0\r\n6\t0\r\n6\t7.5\r\n0\t0")
    assert {polygon(text).points for text in ways} == {((0, 0), (6, 0), (6, 7.5))}
