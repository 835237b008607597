"""The real settings, on throwaway storage. A developer's own DATABASE_URL is never used."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="ingrade-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["INGRADE_DATA"] = _folder
os.environ["DATABASE_URL"] = os.environ.get("INGRADE_TEST_DATABASE_URL", "")
os.environ["REDIS_URL"] = ""
os.environ.update(EMAIL_URL="", EMAIL_FROM="", PUBLIC_URL="")
os.environ["SECRET_KEY"] = "only-for-the-tests-" * 3
for _name in list(os.environ):
    if _name.startswith(("OIDC_", "LOG_", "METRICS_", "TRUSTED_PROXY")):
        del os.environ[_name]
os.environ.update(INGRADE_BACKUPS="", INGRADE_API_RATE="")

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_FOLDER, DATABASES  # noqa: E402

if not os.environ["DATABASE_URL"]:
    # On a file, because in memory SQLite has no WAL and threads don't really contend.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_FOLDER / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"
WHITENOISE_AUTOREFRESH = True  # or each test client lists every static file first
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
