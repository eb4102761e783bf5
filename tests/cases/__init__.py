"""Inputs with their right results, and strategies for making more."""

import json
from pathlib import Path

from hypothesis import strategies as st

from divquiz.engine import METHODS, Question


def load(name):
    return json.loads((Path(__file__).parent / f"{name}.json").read_text(encoding="utf-8"))


def divisors(method, base, most=150):
    return [q for q in range(2, most) if not METHODS[method].obstacle(q, base)]


@st.composite
def questions(draw, method):
    base = draw(st.sampled_from([10, 10, *range(2, 37)]))
    divisor = draw(st.sampled_from(divisors(method, base)))
    number = draw(st.integers(-(base**7), base**7))
    return Question(method, number - draw(st.sampled_from([0, number % divisor])), divisor, base)
