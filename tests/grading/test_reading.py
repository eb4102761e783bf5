import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from divquiz.grading import Unfinished, Unreadable, read_number
from divquiz.grading.reading import as_typed, read, read_verdict
from tests import cases

bases = st.integers(2, 36)


@pytest.mark.parametrize("case", cases.load("typed"), ids=ascii)
def test_the_known_cases(case):
    if case["value"] is None:
        with pytest.raises(Unreadable):
            read_number(case["typed"], base=case["base"])
    else:
        assert read_number(case["typed"], base=case["base"]) == case["value"]


@pytest.mark.parametrize(
    "text",
    ["-3210", "–3210", "—3210", "‐3210", "﹣3210", "－３２１０", "(−3210)", "−(3210)",
     "[ - 3'210 ]",
     "= −3’210", "−3\u00a0210", "−3\u202f210", "\u200f−٣٢١٠\u200e", "−٣٬٢١٠", "\t−03210 \n",
     "8 − 3218 = −3210", "x = -3210", "4 + 4 − 3218 = 8 − 3218 = −3210", "32184 → −3210"],
    ids=ascii,
)  # fmt: skip
def test_it_reads_a_number_as_people_type_it(text):
    assert read_number(text) == -3210


def test_outside_base_ten_digits_may_come_in_fours():
    assert read_number("10 1100", 2) == 0b101100


@pytest.mark.parametrize(
    "text", ["3218-8", "3218 − 2×4", "3218-2x4 =", "2(4)", "32 = 40 − 8", "2^3"]
)
def test_working_with_no_result_is_unfinished(text):
    with pytest.raises(Unfinished, match="What does it come to"):
        read_number(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ", "Type a number first"),
        ("32,10", "two numbers"),
        ("32 10", "two numbers"),
        ("0,123", "two numbers"),
        ("1,234 567", "two numbers"),
        ("3.000", "no dot"),
        ("2²", "“²”"),
        ("½", "“½”"),
        ("1e3", "“e” is not a digit in base 10"),
        ("3\x00", "U\\+0000"),
        ("--3", "sign is out of place"),
        ("(3", "bracket"),
        ("-", "no digits"),
        ("3 != 4", "comparison"),
        ("1" * 501, "500 characters"),
        ("(" * 499 + "1", "bracket"),
        ("no", "not yes or no"),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_what_is_unreadable_is_told_why(text, cause):
    with pytest.raises(Unreadable, match=cause) as raised:
        read_number(text)
    assert not isinstance(raised.value, Unfinished)


def test_yes_and_no_are_verdicts_even_in_base_36_but_their_initials_are_digits_there():
    assert [read_verdict(text, 36) for text in ("Yes!", " no.", "y", "n")] == [
        True,
        False,
        None,
        None,
    ]
    assert [read_verdict(text, 10) for text in ("y", "N", "maybe")] == [True, False, None]
    with pytest.raises(Unreadable):
        read_number("yes", 36)


@pytest.mark.parametrize(
    ("text", "worth"),
    [
        ("1 + (−2)·(8 + (−2)·4) = 5", 1),
        ("3 − 2^2 × 4 = 5", -13),
        ("84 ÷ 7 = 5", 12),
        ("1/0 = 5", None),
        ("9^9^9^9 = 5", None),
        ("the answer = 5", None),
    ],
)
def test_working_is_worked_out_within_bounds(text, worth):
    assert read(text).working == worth


@given(st.integers(-(10**60), 10**60), bases)
def test_it_reads_back_what_the_engine_writes(number, base):
    assert read_number(as_typed(number, base), base) == number


@settings(max_examples=600)
@given(st.text() | st.text("0123456789axXf+-−*/^()=,' .>\ud800", max_size=30), st.integers(0, 38))
def test_it_never_raises_anything_but_unreadable(text, base):
    try:
        result = read_number(text, base)
    except Unreadable as error:
        result = str(error)
    assert result != ""
