"""Requests take turns within a worker, but nobody waits long for a slow one.

One request at a time is fastest, and many at once starve each other of SQLite's write lock. Yet a
worker with a single thread stops for as long as an export runs or a phone is slow to send.
"""

import threading
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from io import BytesIO
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

PATIENCE = 0.1
"""Seconds that a request has to itself, before the next may start beside it."""
MOST_AT_ONCE = 8


class TakingTurns:
    """WSGI middleware for a server with many threads, which are left to wait on the network."""

    def __init__(self, application: WSGIApplication, max_bytes: int) -> None:
        self._application = application
        self._max_bytes = max_bytes
        self._turn = threading.Lock()
        # The application has threads of its own, since each thread keeps a database connection.
        self._threads = ThreadPoolExecutor(MOST_AT_ONCE)

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        length = environ.get("CONTENT_LENGTH") or "0"
        size = int(length) if length.isdecimal() else 0
        # A body that is too large stays unread, and the application refuses it by its length.
        body = environ["wsgi.input"].read(size) if 0 < size <= self._max_bytes else b""
        if len(body) < size <= self._max_bytes:
            # Half of the answer 3210 is 32, which must not be marked.
            start("400 Bad Request", [("Content-Type", "text/plain")])
            return [b"The request was cut short.\n"]
        environ["wsgi.input"] = BytesIO(body)
        with self._turn:
            reply = self._threads.submit(self._respond, environ, start)
            wait([reply], timeout=PATIENCE)
        return reply.result()

    def _respond(self, environ: WSGIEnvironment, start: StartResponse) -> list[bytes]:
        response = self._application(environ, start)
        try:
            return list(response)
        finally:
            if hasattr(response, "close"):
                response.close()
