"""Values that are awkward to type."""

import pytest

from divquiz.engine import Question, trace
from divquiz.grading import Outcome, Working, grade, read_number
from tests.grading.kinds.cases import PRACTICE, play


def with_tail(tail, base):
    return Question("last-digits", int(f"1{tail}", base), base ** len(tail), base)


@pytest.mark.parametrize(("tail", "base"), [("NO", 25), ("NO", 36), ("YES", 35)])
def test_a_value_that_spells_a_verdict_can_be_typed(tail, base):
    question = with_tail(tail, base)
    working = Working.begin(question, PRACTICE)
    assert working.prompt.answer == f"0{tail}"
    assert f"To mean the number, type 0{tail}." in working.answer(tail.lower()).mark.message
    assert play(question, tail, f"0{tail}", "no")[1] == ["unfinished", "correct", "correct"]


def test_n_is_a_digit_from_base_24_and_no_is_still_a_verdict():
    assert play(with_tail("N", 24), "n", "no")[1] == ["correct", "correct"]


def test_an_exposed_mistake_that_spells_a_verdict_can_be_typed():
    prompt = Working.begin(with_tail("1NO", 36), PRACTICE).prompt
    text = prompt.exposes()["too-few-digits"]
    assert (text, read_number(text, 36)) == ("0NO", int("NO", 36))
    assert prompt.mark(text).mistake == "too-few-digits"


@pytest.mark.parametrize("practice", [False, True])
def test_a_problem_whose_values_are_too_long_to_type_still_has_a_score(practice):
    graded = grade(trace("khare", 10**200 - 1, 999_999_937), ["1"], practice=practice)
    assert ([mark.outcome for mark in graded.marks], graded.score) == ([Outcome.WRONG], 0)
