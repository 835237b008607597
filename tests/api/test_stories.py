import pytest

from tests.api.stories import plant
from tests.api.stories.every import STORIES

QUICK = (plant.a_correction_lifts_no_hold, plant.a_line_is_set_up_and_its_plan_changed)


@pytest.mark.parametrize(
    "story",
    [
        pytest.param(story, id=name, marks=() if story in QUICK else pytest.mark.slow)
        for name, story in STORIES.items()
    ],
)
def test_through_the_api(tour, story):
    story(tour)
