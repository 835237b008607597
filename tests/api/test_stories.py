import pytest

from tests.api.stories.every import STORIES


@pytest.mark.slow
@pytest.mark.parametrize("name", STORIES)
def test_through_the_api(tour, name):
    STORIES[name](tour)
