"""The short cuts that keep a 200-digit number quick give the same results as the long way."""

from hypothesis import given
from hypothesis import strategies as st

from divquiz.engine import METHODS, digits_of
from divquiz.engine.digits import length_of


@given(st.integers(2, 36), st.integers(0, 2000), st.integers(-1, 1))
def test_a_length_is_exact_beside_every_power_of_the_base(base, power, off):
    assert length_of(base**power + off, base) == len(digits_of(base**power + off, base))


def test_a_pass_is_given_up_early_only_if_it_would_not_have_ended_smaller():
    for method in (METHODS["stack"], METHODS["left-stack"]):
        for base, divisor in ((2, 3), (2, 5), (3, 7), (10, 7), (10, 11), (10, 17), (10, 39)):
            for value in range(base * divisor + 1, 1500, 3 if base < 10 else 11):
                whole = method.make_pass(value, divisor, base)
                wanted = whole if abs(whole[-1].value) < value else ()
                assert method.next_pass(value, divisor, base, first=False) == wanted
