from math import gcd

import pytest

from divquiz.engine import NotApplicable, derive_weight, look_up_weight, weight
from divquiz.engine.weights import weight_faults


@pytest.mark.parametrize("base", range(2, 37))
def test_the_weight_is_the_inverse_nearest_zero_and_the_rule_finds_it(base):
    for divisor in (q for q in range(2, 80) if gcd(q, base) == 1):
        inverses = [w for w in range(divisor, -divisor, -1) if (w * base - 1) % divisor == 0]
        assert (
            weight(divisor, base) == derive_weight(divisor, base).weight == min(inverses, key=abs)
        )


def test_the_table_agrees_with_the_rule():
    for divisor in (q for q in range(3, 1000) if gcd(q, 10) == 1):
        assert look_up_weight(divisor).weight == weight(divisor)


def test_the_rule_shows_its_working():
    found = derive_weight(13)
    assert (found.multiplier, found.multiple, found.rounded, found.rounds_up) == (3, 39, 4, True)


@pytest.mark.parametrize("find", [weight, derive_weight, look_up_weight])
def test_a_divisor_that_shares_a_factor_with_the_base_has_none(find):
    with pytest.raises(NotApplicable, match="5 goes into both"):
        find(15)


@pytest.mark.parametrize(
    ("divisor", "expected"),
    [
        (17, [("forgot-to-triple", 2), ("wrong-sign", 5), ("rounded-wrong-way", 6)]),
        (79, [("wrong-sign", -8), ("rounded-wrong-way", -7)]),
    ],
)
def test_the_faulty_rules(divisor, expected):
    assert list(weight_faults(divisor))[:-1] == expected
