"""The real settings, in a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["DIVQUIZ_DATA"] = tempfile.mkdtemp(prefix="divquiz-tests-")
atexit.register(shutil.rmtree, os.environ["DIVQUIZ_DATA"], ignore_errors=True)

from divquiz.settings import *

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, because the live server's threads cannot safely share one connection in memory.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
    DATABASES["default"]["CONN_MAX_AGE"] = 0

SECRET_KEY = "a-key-for-tests-and-for-nothing-else-" * 2

# Static files are served from where they are written, with no collecting first.
STORAGES["staticfiles"] = {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}
STATIC_ROOT = None
WHITENOISE_AUTOREFRESH = WHITENOISE_USE_FINDERS = True
