"""Join codes, such as KMR-472. They are stored without the hyphen."""

import secrets
import unicodedata

# No vowels, so no code spells a word, and nothing that is misread from a board (I, L, O, 0, 1).
LETTERS = "BCDFGHJKMNPQRSTVWXZ"
DIGITS = "23456789"


def new_code() -> str:
    return "".join(secrets.choice(signs) for signs in [LETTERS] * 3 + [DIGITS] * 3)


def show_code(code: str) -> str:
    return f"{code[:3]}-{code[3:]}"


def read_code(typed: str) -> str:
    """The stored form of a code typed in any case, spacing or script of digits, or of its link."""
    text = unicodedata.normalize("NFKC", typed).rpartition("code=")[2].upper()
    return "".join(str(unicodedata.digit(sign, sign)) for sign in text if sign.isalnum())
