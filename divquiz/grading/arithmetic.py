"""What a learner's typed working comes to, so that right working can be told from a slip."""

from collections import deque
from collections.abc import Iterable

_DEEPEST = 60
_LARGEST_BITS = 4_000

Tokens = deque[int | str]


def evaluate(tokens: Iterable[int | str]) -> int | None:
    """The value of numbers joined by `+ - * / ^` and brackets.

    None if it is not a whole number of modest size; ValueError if it is not an expression.

    >>> evaluate([3218, "+", "(", "-", 2, ")", "*", 4])
    3210
    """
    rest = deque(tokens)
    value = _sum(rest, 0)
    if rest:
        raise ValueError("more follows the expression")
    return value


def _take(tokens: Tokens, *operators: str) -> str | None:
    return str(tokens.popleft()) if tokens and tokens[0] in operators else None


def _sum(tokens: Tokens, depth: int) -> int | None:
    value = _product(tokens, depth)
    while operator := _take(tokens, "+", "-"):
        value = _apply(operator, value, _product(tokens, depth))
    return value


def _product(tokens: Tokens, depth: int) -> int | None:
    value = _factor(tokens, depth)
    while operator := _take(tokens, "*", "/") or ("*" if tokens and tokens[0] == "(" else None):
        value = _apply(operator, value, _factor(tokens, depth))
    return value


def _factor(tokens: Tokens, depth: int) -> int | None:
    if depth > _DEEPEST:
        raise ValueError("nested too deeply")
    sign = _take(tokens, "+", "-") or "+"
    value: int | None
    if _take(tokens, "("):
        value = _sum(tokens, depth + 1)
        if not _take(tokens, ")"):
            raise ValueError("a bracket is not closed")
    elif tokens and isinstance(number := tokens.popleft(), int):
        value = number
    else:
        raise ValueError("a number is missing")
    if _take(tokens, "^"):
        value = _apply("^", value, _factor(tokens, depth + 1))
    return _apply(sign, 0, value)


def _apply(operator: str, left: int | None, right: int | None) -> int | None:
    if left is None or right is None:
        return None
    match operator:
        case "+":
            return left + right
        case "-":
            return left - right
        case "*":
            return left * right
        case "/" if right and left % right == 0:
            return left // right
        case "^" if 0 <= right * max(left.bit_length(), 1) <= _LARGEST_BITS:
            return int(left**right)
    return None
