"""Students who answer over HTTP and note what the server acknowledged."""

from http.client import HTTPException

from divquiz.practice.models import Answer
from tests.factories.practice import ProblemFactory, RunFactory
from tests.visitor import HTMX

# To 32184 trimmed by 7, with a slip on the way.
SCRIPT = ("3210", "320", "321", "30", "no")


class Pupil:
    def __init__(self, visitor_of, site, problems):
        run = RunFactory()
        self.visitor = visitor_of(site, run.student)
        made = ProblemFactory.create_batch(problems, run=run)
        self.visitor.get(made[0].get_absolute_url())
        self.to_send = [(each.pk, *step) for each in made for step in enumerate(SCRIPT)]
        self.acknowledged = []

    def send_next(self, port):
        """Say whether a reply came. If none did, the same answer is sent the next time."""
        problem, turn, text = self.to_send[0]
        fields = {"turn": turn, "answer": text}
        try:
            page = self.visitor.at(port).post(f"/practice/problem/{problem}/", fields, HTMX)
        except (OSError, HTTPException):
            return False
        assert (page.status, page.outcome) == (200, "wrong" if text == "320" else "correct")
        self.acknowledged.append(self.to_send.pop(0))
        return True

    def work(self, port):
        while self.to_send and self.send_next(port):
            pass


def acknowledged(pupils):
    return sorted(answer for pupil in pupils for answer in pupil.acknowledged)


def stored():
    return sorted(Answer.objects.values_list("problem_id", "turn", "text"))
