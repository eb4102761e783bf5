"""How long the explorer's pages take at their limits, beside the page for 32184 by 7.

python -m tests.benchmarks.explorer [REPEATS]

Each is a whole request through the middleware, in this process, by a visitor with no account.
"""

import os
import sys
from random import Random
from statistics import median
from time import perf_counter

import django
from django.test import Client
from django.test.utils import setup_databases, setup_test_environment, teardown_databases

from divquiz.engine import METHODS, numeral

DIVISORS = (2, 3, 7, 12, 19, 39, 71, 1001, 536_870_912, 999_999_937)
PROMISED_SECONDS = 1


def longest(base):
    numbers = (base**200 - 1, Random(base).randrange(base**199, base**200))
    return [
        f"number={numeral(number, base)}&divisor={divisor}&base={base}"
        for number in numbers
        for divisor in DIVISORS
    ]


def cases():
    yield "32184 by 7", ["?number=32184&divisor=7"]
    for base in (10, 2, 36):
        yield f"200 digits in base {base}", [f"?{query}" for query in longest(base)]
    asked = f"number={'9' * 200}&divisor=999999937"
    applying = [name for name, method in METHODS.items() if not method.obstacle(999_999_937, 10)]
    yield "last page of one test", [f"working/?{asked}&method={m}&page=99" for m in applying]
    yield "200 rules", ["rules/?first=2&last=201", "rules/?first=999999800&last=999999999"]
    yield "201 digits, refused", [f"?number={'9' * 201}&divisor=7"]


def timed(client, url, repeats):
    times = []
    for _ in range(repeats):
        start = perf_counter()
        response = client.get(f"/explore/{url}")
        times.append(perf_counter() - start)
    assert response.status_code == (400 if "9" * 201 in url else 200), url
    return median(times), len(response.content)


def main(repeats):
    client, usual, slowest = Client(), None, 0
    client.get("/explore/?number=32184&divisor=7")
    print("| page | addresses | median ms | slowest ms | slowest ÷ first row | largest kB |")
    print("| --- " * 6 + "|")
    for name, urls in cases():
        times, sizes = zip(*(timed(client, url, repeats) for url in urls), strict=True)
        usual, slowest = usual or max(times), max(slowest, *times)
        print(
            f"| {name} | {len(urls)} | {median(times) * 1000:.0f} | {max(times) * 1000:.0f} "
            f"| {max(times) / usual:.1f} | {max(sizes) / 1000:.0f} |"
        )
    return "A page took more than a second." if slowest > PROMISED_SECONDS else 0


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    setup_test_environment()
    databases = setup_databases(verbosity=0, interactive=False)
    try:
        sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 3))
    finally:
        teardown_databases(databases, verbosity=0)
