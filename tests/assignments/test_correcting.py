from fractions import Fraction

import pytest

from divquiz.accounts.models import AuditEntry
from divquiz.practice.models import Answer
from tests.assignments.helpers import result_of, terms, url
from tests.factories.assignments import complete, reach
from tests.factories.practice import answer, solve


def test_an_override_of_nought_stays_nought_and_can_be_taken_back(
    client_of, teaching, teacher, assign, ada
):
    assignment = assign()
    complete(assignment, ada)
    sent = {"action": "override", "percent": 0, "comment": "<i>Copied</i>"}
    teaching.post(url("correct", assignment, ada), sent)
    result = result_of(assignment, ada)
    assert (result.score, result.overridden) == (0, True)
    page = client_of(ada).get(url("open", assignment)).text
    assert "You scored 0%" in page
    assert "&lt;i&gt;Copied" in page
    teaching.post(url("correct", assignment, ada), {"action": "clear", "percent": 0})
    assert result_of(assignment, ada).score == 1
    assert [(each.action, each.by) for each in assignment.corrections.all()] == [
        ("override", teacher),
        ("clear", teacher),
    ]
    assert AuditEntry.objects.filter(by=teacher, person=ada).count() == 2


def test_an_excused_student_has_no_score(teaching, assign, ada):
    assignment = assign()
    answer(reach(assignment, ada), "3210")
    teaching.post(url("correct", assignment, ada), {"action": "excuse", "percent": 13})
    result = result_of(assignment, ada)
    assert (result.state, result.score) == ("excused", None)


@pytest.mark.parametrize("percent", ["", 101, -1, "lots"])
def test_an_override_needs_a_score(teaching, assign, ada, percent):
    assignment = assign()
    page = teaching.post(
        url("correct", assignment, ada), {"action": "override", "percent": percent}
    )
    assert list(page.context["form"].errors) == ["percent"]


def test_a_comment_waits_for_a_test_s_release(client_of, teaching, assign, ada):
    assignment = assign(is_test=True)
    sent = {"action": "override", "percent": 91, "comment": "Well done"}
    teaching.post(url("correct", assignment, ada), sent)
    seen = "".join(client_of(ada).get(page).text for page in ("/", url("open", assignment)))
    assert "91%" not in seen
    assert "Well done" not in seen


def test_a_dropped_problem_is_left_out_but_not_the_last_one(teaching, assign, ada):
    assignment = assign()
    solve(reach(assignment, ada))
    for sent, score in [
        ({"drop": 2}, 1),
        ({"drop": 1}, 1),
        ({"drop": 3}, 1),
        ({"restore": 2}, Fraction(1, 2)),
        ({"drop": 1}, 0),
    ]:
        teaching.post(url("drop", assignment), sent)
        assert result_of(assignment, ada).score == score


def test_re_marking_shows_whose_score_moves_and_alters_no_answer(
    teaching, school_class, assign, ada, bo
):
    assignment = assign(is_test=True)
    # 3218 + 5 × 4 is sound, but 5 is not the method's weight.
    answer(reach(assignment, ada), "3238")
    for student in (ada, bo):
        complete(assignment, student)
    answers = list(Answer.objects.values())
    teaching.post(url("settings", assignment), terms(school_class, insist_on_weight="on"))
    assert result_of(assignment, ada).score == 1
    assert "earlier settings" in teaching.get(url("manage", assignment)).text

    (move,) = teaching.get(url("remark", assignment)).context["moves"]
    assert (move.student, move.before, move.after) == (ada, 1, Fraction(7, 8))
    assert "earlier settings" not in teaching.post(url("remark", assignment), follow=True).text
    assert result_of(assignment, ada).score == move.after
    assert list(Answer.objects.values()) == answers
    assert assignment.corrections.get().action == "remark"
