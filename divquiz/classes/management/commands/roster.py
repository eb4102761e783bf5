"""`divquiz roster`: what an import would read from a file."""

import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from divquiz.classes.rosters import MAX_BYTES, UnreadableRoster, read_roster

FIELDS = ("first_name", "last_name", "email", "student_id", "username")


def _read(name: str) -> bytes:
    if name == "-":
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    with Path(name).open("rb") as file:
        return file.read(MAX_BYTES + 1)


class Command(BaseCommand):
    help = "Print as JSON the students that an import would read from a file. Changes nothing."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="text, CSV, xlsx, xls or ods; - for stdin")
        parser.add_argument("--encoding", default="", help="such as cp1250; by default detected")

    def handle(self, *args: str, **options: Any) -> str:
        try:
            roster = read_roster(_read(options["file"]), options["encoding"])
        except OSError as error:
            raise CommandError(f"{options['file']}: {error.strerror}.") from error
        except UnreadableRoster as error:
            raise CommandError(f"{options['file']}: {error}") from error
        remarks = [
            *roster.notes,
            *(f"Row {each.row} skipped: {each.reason}" for each in roster.skipped),
            *(f"Row {each.row}: {each.warning}" for each in roster.students if each.warning),
        ]
        for remark in remarks:
            self.stderr.write(remark, style_func=self.style.WARNING)
        students = [{name: getattr(entry, name) for name in FIELDS} for entry in roster.students]
        # Escaped unless the terminal, or whatever it is piped to, is sure to read UTF-8.
        is_utf8 = (getattr(self.stdout, "encoding", None) or "").lower() == "utf-8"
        return json.dumps(students, indent=2, ensure_ascii=not is_utf8)
