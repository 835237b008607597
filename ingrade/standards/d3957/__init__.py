"""ASTM D3957: stress grades of wall-logs and sawn round timber beams, in inches and psi."""

from ingrade.standards.d3957.beams import BeamGrade, beam_knot_ratio, grade_beam
from ingrade.standards.d3957.kerfs import Kerf, KerfMethod, allowed_displacement
from ingrade.standards.d3957.pieces import BeamPiece, Check, Verdict, WallPiece, best_grade
from ingrade.standards.d3957.profiles import Profile
from ingrade.standards.d3957.rectangle import Face, Rectangle, inscribed_rectangle, surface_faces
from ingrade.standards.d3957.wall_logs import KnotLimit, WallGrade, grade_wall_log

__all__ = [
    "BeamGrade",
    "BeamPiece",
    "Check",
    "Face",
    "Kerf",
    "KerfMethod",
    "KnotLimit",
    "Profile",
    "Rectangle",
    "Verdict",
    "WallGrade",
    "WallPiece",
    "allowed_displacement",
    "beam_knot_ratio",
    "best_grade",
    "grade_beam",
    "grade_wall_log",
    "inscribed_rectangle",
    "surface_faces",
]
