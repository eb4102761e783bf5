"""Where data is kept."""

import os
from pathlib import Path

from platformdirs import user_data_path

DATA_DIR = Path(os.environ.get("DIVQUIZ_DATA") or user_data_path("divquiz"))

DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_DIR / "divquiz.sqlite3",
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }
}

WHITENOISE_USE_FINDERS = True
