"""A simulated species, with log grades in force and one that awaits approval."""

from datetime import date

from config.demo.people import Cast
from derivation.logs.actions.grades import approve_grade, save_grade
from derivation.logs.actions.species import keep_species
from derivation.logs.models import FIGURES

_PINE = dict(zip(FIGURES, (5200, 830, 2550, 450, 700, 98, 240, 1_050_000), strict=True))
_D_LOG = {
    "shape": "d-shaped",
    "width": 7,
    "height": 8,
    "diameter": 10,
    "kerf_faces": "bottom",
    "kerf_count": 1,
    "kerf_width": 0.25,
    "kerf_depth": 1.5,
    "kerf_method": "width",
}
_IN_FORCE = (
    ("Premium wall", "wall", _D_LOG | {"ratio": 0.69}),
    ("Standard wall", "wall", _D_LOG | {"ratio": 0.53}),
    ("Rustic wall", "wall", _D_LOG | {"ratio": 0.40}),
    ("No. 1 beam", "beam", {"diameter": 10, "ratio": 0.74}),
    ("No. 2 beam", "beam", {"diameter": 10, "ratio": 0.61}),
)


def create_log_grades(cast: Cast) -> None:
    engineer, reviewer = cast.actor("engineer"), cast.actor("reviewer")
    source = "Simulated values, not for design"
    pine = keep_species(engineer, cast.agency, _PINE, name="Pine (simulated)", source=source)
    for name, kind, design in _IN_FORCE:
        approve_grade(reviewer, save_grade(engineer, pine, kind, design, name), date(2020, 1, 1))
    save_grade(
        engineer, pine, "wall", {"shape": "round", "diameter": 9, "ratio": 0.61}, "Round wall"
    )
