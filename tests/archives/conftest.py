import pytest


@pytest.fixture(autouse=True)
def own_files(settings, tmp_path):
    """Some of these tests damage a kept file."""
    settings.DATA_FOLDER = tmp_path / "data"


@pytest.fixture
def verify(ingrade, tmp_path, django_assert_num_queries):
    """Runs `ingrade verify` on an `Export`, which must take no query."""

    def run(export):
        with django_assert_num_queries(0):
            return ingrade("verify", export.saved(tmp_path / "archive.zip"))

    return run
