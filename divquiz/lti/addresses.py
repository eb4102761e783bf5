"""The web addresses that a platform may have."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

LONGEST = 2000
# Stricter than any URL parser, so that all of them agree on the host and it is safe in a header.
_URL = re.compile(
    r"(?P<scheme>https?)://(?P<host>[a-z0-9_-]+(\.[a-z0-9_-]+)*)(:(?P<port>\d{1,5}))?([/?][!-~]*)?",
    re.ASCII | re.IGNORECASE,
)
_LOOPBACK = re.compile(r"localhost|127(\.\d{1,3}){3}")
_USUAL_PORTS = {"http": 80, "https": 443}


def origin(url: str) -> str | None:
    """The scheme, host and port of `url`, or None unless it is HTTPS or on this computer."""
    match = _URL.fullmatch(url) if len(url) <= LONGEST else None
    if match is None:
        return None
    scheme, host = match["scheme"].lower(), match["host"].lower()
    port = int(match["port"] or _USUAL_PORTS[scheme])
    if not 0 < port < 2**16 or (scheme == "http" and not _LOOPBACK.fullmatch(host)):
        return None
    return f"{scheme}://{host}" + ("" if port == _USUAL_PORTS[scheme] else f":{port}")


def validate_address(url: str) -> None:
    if origin(url) is None:
        raise ValidationError(
            _("“%(url)s” is not a web address that starts with https://."), params={"url": url[:80]}
        )


def validate_addresses(lines: str) -> None:
    for url in lines.split():
        validate_address(url)
