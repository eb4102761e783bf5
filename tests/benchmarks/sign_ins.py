"""Thirty students sign in at once: `python -m tests.benchmarks.sign_ins`."""

import json
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.server import Site
from tests.visitor import Visitor

STUDENTS, ROUNDS = 30, 7


def sign_in(visitor, student):
    sent = {name: student[name] for name in ("username", "password")}
    page = visitor.post("/login/", sent, follow=False)
    assert page.status == 302, page.status


def seconds_for(site, students):
    visitors = [Visitor(site.port) for _ in students]
    for visitor in visitors:
        visitor.get("/login/")
    with ThreadPoolExecutor(len(students)) as pool:
        start = time.perf_counter()
        list(pool.map(sign_in, visitors, students))
        return time.perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder, "data")) as site:
        students = json.loads(site.run("demo", "--students", STUDENTS, "--json").stdout)["students"]
        site.start()
        together = [seconds_for(site, students) for _ in range(ROUNDS)]
        alone = statistics.median(seconds_for(site, [each]) for each in students)
    middle = statistics.median(together)
    print(f"{len(students)} at once: median {middle:.2f} s, slowest {max(together):.2f} s")
    print(f"one alone: {alone * 1000:.0f} ms; all take {middle / alone:.1f} times as long")


if __name__ == "__main__":
    main()
