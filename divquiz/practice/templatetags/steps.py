"""Tags for showing problems and their working on any page."""

from fractions import Fraction
from html import escape
from typing import Any

from django import template
from django.utils.safestring import SafeString

from divquiz import grading
from divquiz.engine import Question, numeral
from divquiz.engine.digits import MINUS, spell
from divquiz.engine.methods.stacking import StackStep
from divquiz.engine.methods.sums import SumStep
from divquiz.engine.steps import Pile
from divquiz.grading.prompts import Subject
from divquiz.grading.working import Finished, Working
from divquiz.practice import pictures
from divquiz.practice.wording import word_question, word_step

register = template.Library()

_MOST_TILES = 12

register.simple_tag(word_step, name="step")
register.simple_tag(word_question, name="question")
register.filter("numeral", numeral)
register.filter("spell", spell)
register.filter("pennies", pictures.pennies)


@register.filter
def percent(score: Fraction | None) -> str:
    """A score as "75%"; no score as nothing at all."""
    return "" if score is None else f"{grading.percent(score)}%"


@register.filter
def bracketed(written: str) -> str:
    return f"({written})" if written.startswith(MINUS) else written


@register.filter
def size(written: str) -> str:
    return written.removeprefix(MINUS)


@register.filter
def signed(written: str) -> str:
    """How a number reads after another: "− 2" or "+ 4"."""
    return f"{MINUS if written.startswith(MINUS) else '+'} {size(written)}"


@register.filter
def taken_away(written: str) -> str:
    """How taking a number away reads, with no double minus: "− 2", or "+ 2" for −2."""
    return f"{'+' if written.startswith(MINUS) else MINUS} {size(written)}"


@register.filter
def times(weight: str) -> str:
    """How a weight reads between two numbers: "− 2 ×", or just "+" for 1."""
    return signed(weight)[0] if size(weight) == "1" else f"{signed(weight)} ×"


@register.simple_tag
def tiles(written: str, first: int = 0, last: int = 0) -> SafeString:
    """A numeral as digit tiles, with the `first` or `last` few picked out as the ones that move."""
    cut = first or max(len(written) - last, 0)
    colours = ("pile", "rest") if first else ("rest", "pile")
    pieces = zip(colours, (written[:cut], written[cut:]), strict=True)
    long = len(written) > _MOST_TILES
    boxes = "".join(
        f'<span class="{colour}">{escape(each)}</span>'
        for colour, piece in pieces
        for each in (filter(None, [piece]) if long else piece)
    )
    style = "tiles long" if long else "tiles"
    return SafeString(f'<span class="{style}" translate="no">{boxes}</span>')


@register.simple_tag
def nested(pile: Pile, step: StackStep) -> str:
    """The pile as the unsimplified expression that made it, such as 1 + (−2)·(8 + (−2)·4)."""
    text = numeral(pile.seed, step.base)
    for depth, (digit, weight) in enumerate(pile.layers):
        if weight != 1:
            inner = f"({text})" if depth else bracketed(text)
            text = f"{bracketed(numeral(weight, step.base))}·{inner}"
        elif not depth and not step.from_left:
            text = bracketed(text)
        sides = (text, numeral(digit, step.base))
        text = " + ".join(sides if step.from_left else reversed(sides))
    return text


@register.inclusion_tag("practice/_line.html")
def line(finished: Finished, hidden: bool = False, why: bool = True) -> dict[str, Any]:
    """A finished line. If `hidden`, nothing in it depends on whether it is right."""
    mark = finished.mark
    asked = finished.prompt.subject if mark.role is finished.prompt.role else None
    subject: Subject = (hidden and (asked or finished.prompt.optional)) or finished.subject
    typed = finished.prompt.shown(mark)
    if hidden:
        return {"subject": subject, "typed": typed}
    worked = mark.outcome.credited
    return {
        "subject": subject,
        "typed": typed,
        "mark": mark,
        "worked": worked,
        "departed": worked and getattr(subject, "value", mark.value) != mark.value,
        "why": why and worked,
    }


@register.inclusion_tag("practice/_solution.html")
def solution(question: Question, why: bool = False) -> dict[str, Any]:
    """The canonical working of a problem, and what it shows."""
    return {"question": question, "lines": Working.solved(question).lines, "why": why}


@register.filter
def powers(weight: int, step: SumStep) -> list[str]:
    """The first few weights of a sum, in the order in which they stand over the digits."""
    written = [numeral(weight**power, step.base) for power in range(4)]
    return written if step.grows_from_left else written[::-1]
