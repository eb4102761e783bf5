"""How a problem's entries are kept on its own row, as JSON.

A hint is `[role]`. An answer is `[role, text, outcome, mistake, value, wild, stands]`, with the
value as decimal text, because JSON numbers are not safe past 53 bits.
"""

from typing import Any

from divquiz.grading import Entry, Mark, Mistake, Outcome, Role


def pack(entry: Entry) -> list[Any]:
    if (mark := entry.mark) is None:
        return [entry.role]
    value = None if mark.value is None else str(mark.value)
    return [entry.role, entry.text, mark.outcome, mark.mistake, value, mark.wild, entry.stands]


def unpack(row: list[Any]) -> Entry:
    role = Role(row[0])
    if len(row) == 1:
        return Entry(role)
    _, text, outcome, mistake, value, wild, stands = row
    mistake = Mistake(mistake) if mistake else None
    mark = Mark(Outcome(outcome), mistake, None if value is None else int(value), role, wild)
    return Entry(role, text, mark, stands)
