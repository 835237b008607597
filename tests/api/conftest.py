import pytest

pytest.register_assert_rewrite("tests.api.stories", "tests.api.tour")


@pytest.fixture
def tour(cast):
    from tests.api.tour import Tour

    return Tour(cast)


@pytest.fixture
def mill(cast):
    from tests.qc.mill import Mill

    return Mill(cast)
