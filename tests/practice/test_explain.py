import json

import pytest
from django.core.management import CommandError, call_command

from divquiz.engine import METHODS


def explain(*arguments):
    return call_command("explain", *arguments)


def test_it_prints_the_working():
    assert explain("32184", "7").splitlines() == [
        "Does 7 go into 32184 with no remainder?",
        "Trimming, for 7: rest − 2 × last digit",
        "  32184 → 3218 − 2 × 4 = 3210",
        "  3210 → 321 − 2 × 0 = 321",
        "  321 → 32 − 2 × 1 = 30",
        "7 does not go into 32184. The remainder is 5.",
    ]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_put_in_plain_text(method):
    divisor = {"last-digits": 8, "split": 14}.get(method, 7)
    text = explain("32185", str(divisor), "--method", method)
    assert text.endswith(f"The remainder is {32185 % divisor}.")
    assert "<" not in text


def test_json_holds_values_as_text_in_the_base():
    result = json.loads(explain("beef", "7", "--base", "16", "--json"))
    assert [step["value"] for step in result["steps"]] == ["BC1", "B9", "-10"]
    assert (result["divisible"], result["remainder"]) == (False, 5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("12x 7", "NUMBER: “x” is not a digit"),
        ("12 seven", "DIVISOR: “s” is not a digit"),
        ("12 0", "2 or more"),
        ("12 7 --base 40", "2 to 36"),
        ("12 8 --method trim", "last-digits"),
        ("12 7 --method guess", "no method called"),
    ],
)
def test_bad_arguments_are_told_their_cause(arguments, cause):
    with pytest.raises(CommandError, match=cause):
        explain(*arguments.split())
