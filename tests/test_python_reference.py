"""docs/python.md is true, and leaves out no public name."""

import doctest
import re
from pathlib import Path

import pytest

from divquiz import engine, grading

PAGE = Path(__file__).parent.parent / "docs" / "python.md"
TEXT = PAGE.read_text(encoding="utf-8")


def test_every_example_gives_what_is_printed():
    # A closing fence would be read as part of the output before it.
    unfenced = re.sub(r"^```.*$", "", TEXT, flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(unfenced, {}, PAGE.name, str(PAGE), 0)
    results = doctest.DocTestRunner(verbose=False).run(examples)
    assert (results.failed, results.attempted) == (0, TEXT.count(">>> "))


@pytest.mark.parametrize("package", [engine, grading])
def test_every_public_name_is_documented(package):
    assert [name for name in package.__all__ if not re.search(rf"`{name}\b|={name}\b", TEXT)] == []
