"""A school small enough to add up by hand. Its clock is New York's; all of it is in March 2026."""

from datetime import UTC, datetime

from tests.factories.accounts import GuestFactory, StudentFactory, TeacherFactory
from tests.factories.assignments import AssignmentFactory, reach
from tests.factories.classes import EnrolmentFactory, SchoolClassFactory
from tests.factories.practice import HINT, ProblemFactory, answer

MARCH = {"first": "2026-03-01", "last": "2026-03-31"}


def at(day, hour=15):
    return datetime(2026, 3, day, hour, tzinfo=UTC)


def practise(student, now, *texts, **problem):
    """By default on 32184 trimmed by 7: 3210, 321, 30, no. Adding instead gives 3226 first."""
    return answer(ProblemFactory(run__student=student, created_at=now, **problem), *texts, now=now)


class SmallSchool:
    """
    | who | day | counts for | skill      | answers | first tries | right | mistake      |
    | Ada | 2   | 6A         | trim-7     | 5       | 4           | 3     | wrong sign   |
    | Ada | 4   | 6B, set    | trim-7     | 4       | 4           | 4     |              |
    | Bo  | 2   | 6A         | trim-7     | 3       | 2           | 0     | wrong sign   |
    | Bo  | 4   | 6A         | sum-9      | 1       | 1           | 1     |              |
    | Cy  | 2   | 6B         | trim-7     | 1       | 1           | 0     | no weight    |
    | Di  | 4   | no class   | trim-7     | 2       | 1           | 0     | (a slip)     |
    """

    def __init__(self):
        self.tern, self.ibis = (
            TeacherFactory(first_name="T", last_name=n) for n in ("Tern", "Ibis")
        )
        self.ada, self.bo, self.cy, self.di = (
            StudentFactory(first_name=name, last_name="X", username=name.lower())
            for name in ("Ada", "Bo", "Cy", "Di")
        )
        zone = {"time_zone": "America/New_York"}
        self.a = SchoolClassFactory(name="6A", teachers=[self.tern], **zone)
        self.b = SchoolClassFactory(name="6B", teachers=[self.tern, self.ibis], **zone)
        self.idle = SchoolClassFactory(name="6C", teachers=[self.ibis])
        places = [(self.a, self.ada), (self.a, self.bo), (self.b, self.ada), (self.b, self.cy)]
        for hour, (school_class, student) in enumerate(places):
            EnrolmentFactory(school_class=school_class, student=student, joined_at=at(1, hour))
        self.work = AssignmentFactory(school_class=self.b, created_at=at(1))

        practise(self.ada, at(2), "3226", "3210", "321", "30", "no")
        answer(reach(self.work, self.ada, at(4)), "3210", "321", "30", "no", now=at(4))
        # What cannot be read is no answer. A hint that comes first spoils the first try.
        practise(self.bo, at(2), "what?", "3226", HINT, "3210", HINT, "321")
        practise(self.bo, at(4), "18", method="khare", divisor=9)
        # Still the evening of the 2nd in New York.
        practise(self.cy, at(3, hour=2), "3214")
        practise(self.di, at(4), "3211", "3210")

        self.guest = GuestFactory(date_joined=at(2))
        for outsider in (self.guest, self.tern):
            practise(outsider, at(2), "3226", "3210")
