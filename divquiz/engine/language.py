"""Translation for code that cannot import Django. The site installs its translator at start-up."""

from collections.abc import Callable

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def gettext(message: str) -> str:
    return _translate(message)


def gettext_noop(message: str) -> str:
    """Mark a message for the catalogue now, to be translated when it is shown."""
    return message
