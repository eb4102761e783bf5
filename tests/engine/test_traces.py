import subprocess
import sys
from random import Random

import pytest

from divquiz.engine import METHODS, NotApplicable, best_method, numeral, trace
from tests import cases


def values(worked):
    return [step.value for step in worked.steps]


@pytest.mark.parametrize("case", cases.load("traces"), ids=str)
def test_the_known_cases(case):
    worked = trace(case["method"], case["number"], case["divisor"], base=case["base"])
    assert values(worked) == case["steps"]
    assert (worked.divisible, worked.remainder) == (case["divisible"], case["remainder"])


def samples(method, each=25):
    rng = Random(method)
    for base in range(2, 37):
        divisors = cases.divisors(method, base)
        for _ in range(each):
            size = base ** rng.randint(1, 9)
            number, divisor = rng.randint(-size, size), rng.choice(divisors)
            yield number - rng.choice([0, number % divisor]), divisor, base


@pytest.mark.parametrize("method", METHODS)
def test_verdict_and_remainder_agree_with_division_in_every_base(method):
    for number, divisor, base in samples(method):
        worked = trace(method, number, divisor, base)
        assert (worked.divisible, worked.remainder) == (number % divisor == 0, number % divisor)


@pytest.mark.parametrize("method", METHODS)
def test_every_step_casts_off_a_multiple_of_its_divisor(method):
    for number, divisor, base in samples(method, each=5):
        for step in trace(method, number, divisor, base).steps:
            assert step.cast_off == step.times * step.divisor


@pytest.mark.parametrize(("stacking", "summing"), [("stack", "khare"), ("left-stack", "binomial")])
def test_a_stacking_pass_ends_in_the_sum(stacking, summing):
    for number, divisor, base in samples(stacking):
        passes = trace(stacking, number, divisor, base).parts[0].passes
        assert [steps[-1].value for steps in passes] == values(
            trace(summing, number, divisor, base)
        )


def test_trimming_ends_inside_the_times_table():
    for number, divisor, base in samples("trim"):
        assert abs(trace("trim", number, divisor, base).parts[0].value) <= base * divisor


@pytest.mark.parametrize("method", METHODS)
def test_a_method_that_says_it_keeps_the_remainder_does_and_the_others_do_not(method):
    firsts = ((trace(method, abs(n), q, b), abs(n), q) for n, q, b in samples(method, each=5))
    kept = all(
        (worked.parts[0].passes[0][-1].value - number) % divisor == 0
        for worked, number, divisor in firsts
        if worked.steps
    )
    assert kept == METHODS[method].keeps_remainder


def test_a_stacking_step_carries_its_digits_and_its_expression():
    step = trace("stack", 32184, 7).steps[1]
    assert step.untouched == (3, 2)
    assert (step.pile.seed, step.pile.layers) == (4, ((8, -2), (1, -2)))


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("trim", 32184, 8), "2 goes into both.*last-digits"),
        (("khare", 32184, 12), "no weight.*split"),
        (("last-digits", 32184, 7), "any power of 10.*trim"),
        (("talmud", 32184, 4), "goes into 100.*last-digits"),
        (("talmud", 32184, 203), "too large.*trim"),
        (("split", 32184, 9), "shares no factor.*khare"),
        (("split", 32184, 8), "needs no splitting.*last-digits"),
        (("guess", 32184, 7), "no method called “guess”.*trim"),
        (("trim", 32184, 1), "2 or more"),
        (("trim", 32184, 1_000_000_001), "9 digits"),
        (("trim", 10**200, 7), "200 digits"),
        (("trim", -(10**200), 7), "200 digits"),
        (("trim", 32184, 7, 37), "2 to 36"),
        (("trim", 32184, 7, 1), "2 to 36"),
        (("stack", 10**200 - 3, 79), "2,000 steps.*trim"),
    ],
)
def test_a_refusal_says_why_and_what_to_use(arguments, reason):
    with pytest.raises(NotApplicable, match=reason):
        trace(*arguments)


@pytest.mark.parametrize("base", [2, 10, 36])
@pytest.mark.parametrize("divisor", [2, 7, 12, 37, 2**29, 999_999_998, 999_999_999])
def test_the_suggested_method_takes_the_largest_number(divisor, base):
    number = base**200 - 3
    assert (
        trace(best_method(divisor, base).name, number, divisor, base).remainder == number % divisor
    )


def test_a_value_too_long_for_str_can_be_written():
    assert numeral(-(10**5000)) == "−1" + "0" * 5000


def test_the_engine_and_the_marker_work_without_django():
    program = "import sys, divquiz.engine, divquiz.grading; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
