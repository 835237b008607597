import pytest

from ingrade.standards.d245 import ClearWood
from ingrade.standards.d3957 import Profile, grade_beam, grade_wall_log


@pytest.mark.parametrize(("ratio", "warns"), [(0.26, True), (0.27, False)])
def test_a_ratio_below_the_standards_table_gets_a_warning(ratio, warns):
    wall = grade_wall_log(Profile.rectangular(5, 6), ClearWood(), ratio=ratio)
    for grade in (wall, grade_beam(8, ClearWood(), ratio=ratio)):
        assert any("under 0.27" in warning for warning in grade.warnings) == warns
