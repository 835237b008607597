import pytest


@pytest.fixture
def mill(cast):
    from tests.qc.mill import Mill

    return Mill(cast)
