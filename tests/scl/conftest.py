import pytest


@pytest.fixture
def lvl(cast):
    from tests.scl.plant import SclPlant

    return SclPlant(cast)


@pytest.fixture
def lsl(cast):
    from tests.scl.plant import SclPlant

    return SclPlant(cast, "LSL")
