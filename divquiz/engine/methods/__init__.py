"""Every method, by name."""

from collections.abc import Mapping
from types import MappingProxyType

from divquiz.engine.language import gettext as _
from divquiz.engine.limits import NotApplicable, check_divisor
from divquiz.engine.methods import split
from divquiz.engine.methods.base import Method
from divquiz.engine.methods.stacking import LeftStack, Stack
from divquiz.engine.methods.sums import Binomial
from divquiz.engine.methods.talmud import Talmud
from divquiz.engine.methods.trimming import LeftTrim

METHODS: Mapping[str, Method] = MappingProxyType(
    {
        method.name: method
        for method in (
            split.LAST_DIGITS,
            Talmud(),
            split.TRIM,
            Stack(),
            split.KHARE,
            LeftTrim(),
            LeftStack(),
            Binomial(),
            split.Split(),
        )
    }
)


def best_method(divisor: int, base: int = 10) -> Method:
    """The method to suggest. It always applies, and always stays within the limits.

    >>> [best_method(divisor).name for divisor in (8, 9, 7, 12)]
    ['last-digits', 'khare', 'trim', 'split']
    """
    check_divisor(divisor, base)
    shared, coprime = split.factors(divisor, base)
    if shared == 1:
        return split.method_for_coprime(divisor, base)
    return METHODS["last-digits" if coprime == 1 else "split"]


def refusal(reason: str, divisor: int, base: int) -> NotApplicable:
    """An error that gives the reason, and names a method that does work."""
    better = best_method(divisor, base)
    advice = _("Try this instead: %(title)s (%(name)s).")
    return NotApplicable(f"{reason} " + advice % {"title": better.title, "name": better.name})


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise NotApplicable(
            _("There is no method called “%(name)s”. Choose from: %(names)s.")
            % {"name": str(name)[:40], "names": ", ".join(METHODS)}
        )
    return METHODS[name]


def method_for(name: str, divisor: int, base: int = 10) -> Method:
    """The named method, once it is known to apply."""
    method = method_named(name)
    check_divisor(divisor, base)
    if reason := method.obstacle(divisor, base):
        raise refusal(reason, divisor, base)
    return method
