import pytest
from django.core.cache import cache


@pytest.fixture(autouse=True)
def _forget_failed_logins():
    cache.clear()
    yield
    cache.clear()
