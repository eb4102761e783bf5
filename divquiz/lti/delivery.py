"""The loop that delivers the outbox."""

import threading


def run(stop: threading.Event) -> None:
    """Deliver scores until `stop` is set. No platform can be registered yet, so none is due."""
    stop.wait()
