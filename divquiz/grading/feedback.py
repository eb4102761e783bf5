"""What a learner is told about an answer, in their own numbers and without the right value."""

from collections.abc import Sequence

from divquiz.engine import Mistake, Step, numeral
from divquiz.engine.alternatives import Alternative
from divquiz.engine.language import gettext as _
from divquiz.engine.language import gettext_noop as N_
from divquiz.engine.mistakes import Way
from divquiz.grading.walk import End

_ADDED = N_("You added %(size)s × %(factor)s. For %(divisor)s it is taken away.")
_TOOK_AWAY = N_("You took away %(size)s × %(factor)s. For %(divisor)s it is added.")

_ON_ANY_STEP = {
    Mistake.FORGOT_WEIGHT: N_("You used %(moved)s as it is. Multiply it by %(size)s first."),
    Mistake.KEPT_LAST_DIGIT: N_(
        "You started from all of %(source)s. Cut the %(moved)s off first, and use what is left."
    ),
    Mistake.OTHER_DIVISORS_WEIGHT: N_(
        "That is the rule for another divisor. Check the weight for %(divisor)s."
    ),
    Mistake.CARRIED_THE_PILE: N_(
        "You swapped pennies for dimes. Keep every penny, and write just the pile, "
        "even if it is big or below zero."
    ),
    Mistake.WEIGHTED_THE_DIGIT: N_(
        "You multiplied the new digit. It is the pile, %(moved)s, that gets multiplied."
    ),
    Mistake.LOST_SIGN: N_("You lost a minus sign. Here it has to stay."),
    Mistake.PLAIN_DIGIT_SUM: N_(
        "You just added the digits. For %(divisor)s, each digit is multiplied by its weight first."
    ),
    Mistake.UNSIGNED_POWERS: N_(
        "You made every weight positive. For %(divisor)s they take turns: plus, minus, plus."
    ),
    Mistake.MULTIPLES_FOR_POWERS: N_(
        "Your weights go up in steps of %(weight)s. Start at 1, "
        "and multiply by %(weight)s each time."
    ),
    Mistake.TOO_FEW_DIGITS: N_("%(written)s is too short. %(divisor)s needs more of the digits."),
    Mistake.SUMMED_DIGITS: N_(
        "You added digits up. For %(divisor)s, read the last digits as one number."
    ),
    Mistake.WRONG_SPLIT: N_("You cut %(source)s in the wrong place. Cut off the last two digits."),
    Mistake.WRONG_PLACE: N_(
        "You put %(size)s × %(moved)s in the wrong place. "
        "It goes one place to the right of where the %(moved)s was."
    ),
    Mistake.NOT_THIS_WEIGHT: N_("That works, but this time use the method's own weight."),
    Mistake.SLIP: N_("That looks like a small slip. Work it out once more."),
    Mistake.UNKNOWN: N_("%(written)s is not it. Go through the rule again, slowly."),
}

_BY_METHOD = {
    ("trim", Mistake.WRONG_END): N_(
        "You cut off the first digit. Cut off the last, the %(moved)s."
    ),
    ("left-trim", Mistake.WRONG_END): N_(
        "You cut off the last digit. This time cut off the first, the %(moved)s."
    ),
    ("last-digits", Mistake.WRONG_END): N_(
        "%(written)s is from the front of %(source)s. Look at the other end."
    ),
    ("trim", Mistake.SWAPPED_ROLES): N_(
        "You multiplied the rest. It is the last digit, %(moved)s, that gets multiplied."
    ),
    ("talmud", Mistake.SWAPPED_ROLES): N_(
        "You multiplied the last two digits. It is the rest, %(moved)s, that gets multiplied."
    ),
    ("khare", Mistake.REVERSED_WEIGHTS): N_(
        "Your weights start from the right. In Khare's sum the 1 goes with the first digit."
    ),
    ("binomial", Mistake.REVERSED_WEIGHTS): N_(
        "Your weights start from the left. In the binomial sum the 1 goes with the last digit."
    ),
}

_WAYS = {
    Way.OTHER_WEIGHT: N_("You used the weight %(weight)s, which also works for %(divisor)s."),
    Way.REDUCED_WEIGHTS: N_("You took multiples of %(divisor)s out of the weights."),
    Way.DROPPED_SIGN: N_("You dropped the minus sign, which makes no difference here."),
    Way.OTHER_END: N_("You started from the other end, which only changes the sign."),
    Way.MORE_DIGITS: N_("You took more digits than you need, which is safe."),
    Way.CAST_OUT: N_("You took whole multiples of %(divisor)s out of the pile."),
}


def for_mistake(mistake: Mistake, step: Step, written: int) -> str:
    if mistake is Mistake.WRONG_SIGN:
        message = _ADDED if step.weight < 0 else _TOOK_AWAY
    else:
        message = _BY_METHOD.get((step.kind, mistake)) or _ON_ANY_STEP[mistake]
    return _(message) % _words(step, written)


def for_route(other: Alternative) -> str:
    return " ".join(_(_WAYS[way]) % _words(other.step, other.value) for way in other.ways)


def for_verdict(ends: Sequence[End], base: int) -> str:
    question = _("Is %(value)s in the %(divisor)s times table?")
    questions = [question % in_base(base, value=end.value, divisor=end.divisor) for end in ends]
    notes = [_("Both must be.")] if len(ends) > 1 else []
    if any(end.value == 0 for end in ends):
        notes.append(_("Remember that 0 is in every times table."))
    if any(end.value < 0 for end in ends):
        notes.append(_("A minus sign makes no difference."))
    return " ".join([_("Look again at where you stopped."), *questions, *notes])


def in_base(base: int, **numbers: int) -> dict[str, str]:
    """The numbers of a message, the divisor among them, written as the working is."""
    return {name: numeral(number, base) for name, number in numbers.items()}


def _words(step: Step, written: int) -> dict[str, str]:
    words = in_base(
        step.base,
        source=step.line.source,
        written=written,
        weight=step.weight,
        size=abs(step.weight),
        moved=step.moved,
        divisor=step.divisor,
    )
    return words | {"factor": f"({words['moved']})" if step.moved < 0 else words["moved"]}
