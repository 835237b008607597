"""A design is what an engineer asks for: plain values in inches, as a grade's record keeps them.

Its keys are the library's arguments, with a `shape` and its sizes in place of a profile, and
`kerf_faces`, `kerf_count`, `kerf_width` and `kerf_depth` in place of kerfs.
"""

from collections.abc import Mapping
from typing import Any

from derivation.logs.models import LogGrade, Rules
from ingrade.standards import d245, d3957
from ingrade.standards.d3957.profiles import SHAPES, make_profile

Design = Mapping[str, Any]


def rules_from(kind: str, design: Design, wood: d245.ClearWood) -> Rules:
    def given(*names: str) -> dict[str, Any]:
        return {name: design[name] for name in names if design.get(name) is not None}

    if kind == LogGrade.Kind.BEAM:
        wanted = given("knot", "ratio", "slope", "flat", "fc_as_table_2")
        return d3957.grade_beam(design["diameter"], wood, **wanted)
    kerfs = [
        d3957.Kerf(d3957.Face(face), design["kerf_width"], design["kerf_depth"])
        for face in (design.get("kerf_faces") or "").split()
        for _ in range(design["kerf_count"])
    ]
    return d3957.grade_wall_log(
        make_profile(design["shape"], **given(*SHAPES[design["shape"]])),
        wood,
        **given("ratio", "narrow_knot", "wide_knot", "slope"),
        kerfs=kerfs,
        kerf_method=d3957.KerfMethod(design.get("kerf_method") or "width"),
    )
