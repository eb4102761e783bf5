from argparse import ArgumentParser
from datetime import timedelta
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from divquiz.ops import data
from divquiz.ops.guests import clear_guests, stale_guests

MOST_DAYS = 36_500


class Command(BaseCommand):
    help = "Delete guests who have not answered for a long time, their work, and expired sessions."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--days", type=int, default=180, help="how long; by default 180")
        parser.add_argument("--dry-run", action="store_true", help="only count them")

    def handle(self, *args: str, **options: Any) -> str:
        days, now = options["days"], timezone.now()
        if not 0 <= days <= MOST_DAYS:
            raise CommandError(f"--days must be from 0 to {MOST_DAYS}, not {days}.")
        data.require_current()
        idle_since = now - timedelta(days=days)
        if options["dry_run"]:
            return f"Guests who would be deleted: {stale_guests(idle_since=idle_since).count()}"
        return f"Guests deleted: {clear_guests(idle_since=idle_since, now=now)}"
