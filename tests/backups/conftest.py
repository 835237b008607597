import pytest


@pytest.fixture(autouse=True)
def folders(settings, tmp_path):
    """Other tests' files stay out of these backups."""
    settings.DATA_FOLDER, settings.BACKUP_FOLDER = tmp_path / "data", tmp_path / "automatic"
