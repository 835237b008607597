import pytest


@pytest.fixture
def mill(cast):
    from tests.qc.mill import Mill

    return Mill(cast)


@pytest.fixture(autouse=True)
def clock():
    import time_machine

    from tests.qc.mill import shift

    with time_machine.travel(shift(0, 3), tick=False) as traveller:
        yield traveller
