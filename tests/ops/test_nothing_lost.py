"""Against the real server, on whichever database the suite runs on."""

import resource
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from django.db import connection

from divquiz.accounts.models import User
from divquiz.practice.models import Answer, Problem
from tests.factories.accounts import AdminFactory
from tests.factories.practice import ProblemFactory
from tests.factories.practice import answer as give
from tests.ops.classroom import SCRIPT, Pupil, acknowledged, stored
from tests.practice.pages import LINK, box
from tests.server import wait_until
from tests.visitor import HTMX, Visitor

pytestmark = pytest.mark.server


def test_every_acknowledged_answer_outlives_sigkill_once(server, visitor_of):
    pupils = [Pupil(visitor_of, server, problems=10) for _ in range(8)]
    with ThreadPoolExecutor(len(pupils)) as threads:
        for kill in range(1, 5):
            working = [threads.submit(pupil.work, server.port) for pupil in pupils]
            goal = len(acknowledged(pupils)) + 10 * kill
            wait_until(lambda goal=goal: len(acknowledged(pupils)) >= goal)
            server.kill()
            for each in working:
                each.result()
            assert any(pupil.to_send for pupil in pupils), "The kill must come under load"
            server.start()
            assert set(acknowledged(pupils)) <= set(stored())
        list(threads.map(lambda pupil: pupil.work(server.port), pupils))

    assert len(stored()) == 8 * 10 * len(SCRIPT)
    assert stored() == acknowledged(pupils)
    scores = {problem.score for problem in Problem.objects.all()}
    assert scores == {give(ProblemFactory(), *SCRIPT).score}


def at_once(visitor, port, page, text):
    together = threading.Barrier(12)

    def send(twin):
        twin.connection.connect()
        together.wait()
        return twin.answer(page, text)

    with ThreadPoolExecutor(12) as threads:
        return list(threads.map(send, [visitor.at(port) for _ in range(12)]))


def test_simultaneous_identical_posts_count_once(server, visitor_of):
    problem = ProblemFactory()
    visitor = visitor_of(server, problem.student)
    for text in SCRIPT:
        replies = at_once(visitor, server.port, visitor.get(problem.get_absolute_url()), text)
        expected = "wrong" if text == "320" else "correct"
        assert {(reply.status, reply.outcome) for reply in replies} == {(200, expected)}
    assert stored() == [(problem.pk, *step) for step in enumerate(SCRIPT)]


def test_a_visitors_first_answer_sent_many_times_makes_one_guest(server):
    visitor = Visitor(server.port)
    replies = at_once(visitor, server.port, visitor.get(LINK), "3210")
    assert {(reply.status, reply.outcome) for reply in replies} == {(200, "correct")}
    assert [model.objects.count() for model in (User, Problem, Answer)] == [1, 1, 1]


@contextmanager
def full_disk(server):
    """The kernel refuses every write to a file by the server, even to its log."""

    def limit(size):
        for pid in server.pids():
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    for _ in range(20):
        Visitor(server.port).get("/healthz")
    limit(0)
    yield
    limit(resource.RLIM_INFINITY)


@contextmanager
def read_only_file(server):
    """Root may write to any file, but SQLite will not write to one of a later format."""

    def set_format(version):
        server.stop()
        connection.close()
        with (server.data / "divquiz.sqlite3").open("r+b") as file:
            file.seek(18)
            file.write(bytes([version]))
        server.start()

    AdminFactory()  # or else starting would store a set-up link
    set_format(3)
    yield
    set_format(2)


@contextmanager
def read_only_postgres(server):
    server.stop()
    AdminFactory()
    server.env["PGOPTIONS"] = "-c default_transaction_read_only=on"
    server.start()
    yield
    server.stop()
    del server.env["PGOPTIONS"]
    server.start()


@pytest.mark.parametrize(
    "fault",
    [
        pytest.param(full_disk, marks=pytest.mark.sqlite),
        pytest.param(read_only_file, marks=pytest.mark.sqlite),
        pytest.param(read_only_postgres, marks=pytest.mark.postgres),
    ],
)
def test_when_nothing_can_be_stored_it_says_so_and_keeps_the_answer(server, visitor_of, fault):
    problem = ProblemFactory()
    student, newcomer = visitor_of(server, problem.student), Visitor(server.port)
    forms = [(student, student.get(problem.get_absolute_url())), (newcomer, newcomer.get(LINK))]
    refused = []
    with fault(server):
        for visitor, page in forms:
            for headers in (HTMX, {}):
                reply = visitor.at(server.port).answer(page, "3210", headers)
                assert reply.status == 503
                assert "full or read-only" in reply.text
                assert (box(reply), reply.outcome) == ("3210", None)
            refused.append((visitor, reply))
    assert stored() == []
    for visitor, reply in refused:
        assert visitor.at(server.port).answer(reply, "3210").outcome == "correct"
    assert len(stored()) == 2


@pytest.mark.postgres
def test_one_student_on_two_servers_one_of_which_is_killed(site_on_test_database, visitor_of):
    servers = [site_on_test_database().start() for _ in range(2)]
    pupil, answered_by = Pupil(visitor_of, servers[0], problems=30), []

    def work():
        for server in servers * (len(pupil.to_send) + 1):
            if not pupil.to_send:
                return
            if pupil.send_next(server.port):
                answered_by.append(server)

    with ThreadPoolExecutor(1) as thread:
        working = thread.submit(work)
        wait_until(lambda: len(answered_by) >= 40)
        servers[0].kill()
        working.result()
    assert answered_by[:40] == servers * 20
    assert answered_by[-10:] == [servers[1]] * 10
    assert len(stored()) == 30 * len(SCRIPT)
    assert stored() == acknowledged([pupil])
