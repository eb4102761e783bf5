"""Tidying single cells, and taking names apart."""

import re
import unicodedata
from contextlib import suppress

# Zero-width joiners are not here: Persian and Indic names need them.
_INVISIBLE = re.compile(
    r"\x1b\[[\d;]*m|"
    r"[\x00-\x08\x0e-\x1b\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff"
    r"\ud800-\udfff]"
)
_NOTHING = {"-", "–", "—", "n/a", "#n/a", "\\n"}
_NUMBERING = re.compile(r"^(?:[#(]?\d{1,4}(?:\s*[.):、–-]\s*|\s+)|[-–—*•·▪●◦]\s*)(?=[^\W\d])")
_PARTICLES = re.compile(r"v[ao]n|de[lnr]?|de?lla|d[aiu]|d[ao]s|l[ae]|te[nr]|bint?i?|ibn|al|el")
SUFFIX = re.compile(r"(?:[JS]n?r|II|III|IV)\.?")


def clean(cell: str) -> str:
    with suppress(UnicodeError):
        # UTF-8 that was once opened as Windows-1252 and saved again: "ZoÃ«".
        repaired = cell.encode("cp1252").decode("utf-8")
        if "Ã" in cell or "Â" in cell or "â€" in cell:
            cell = repaired
    text = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", cell)).split())
    return "" if text.lower() in _NOTHING else text


def identifier(text: str) -> str:
    """An id without what spreadsheets wrap round one: ="00417", '00417 or 417.0."""
    if text in ("NULL", "null", "None", "NaN", "nan", "NA"):
        return ""
    match = re.fullmatch(r"=\"(.*)\"|'(\d+)|(\d+)\.0+", text)
    return "".join(match.groups("")) if match else text


def fold(text: str) -> str:
    """Only the letters and digits, without case or accents, for comparing."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def has_letter(text: str) -> bool:
    return any(map(str.isalpha, text))


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def unnumbered(text: str) -> str:
    return _NUMBERING.sub("", text)


def split_name(name: str) -> tuple[str, str]:
    """First and last name, from "First Last" or "Last, First"."""
    parts = [part.strip() for part in re.split(r"[,，،]", name) if part.strip()]
    suffixes = [part for part in parts[1:] if SUFFIX.fullmatch(part)]
    parts = [part for part in parts if part not in suffixes]
    if len(parts) > 1:
        return " ".join(parts[1:]), " ".join([parts[0], *suffixes])
    words = " ".join(parts + suffixes).split()
    start = len(words) - 1
    if start > 1 and SUFFIX.fullmatch(words[start]):
        start -= 1
    start = next((at for at in range(1, start) if _PARTICLES.fullmatch(words[at])), max(start, 1))
    return " ".join(words[:start]), " ".join(words[start:])
