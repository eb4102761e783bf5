"""The production server: granian, with a worker process for each core."""

import gc
import multiprocessing
import os
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from wsgiref.types import WSGIApplication

import django
from django.conf import settings
from django.urls import reverse
from django.utils.module_loading import import_string
from granian import Granian
from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels

from divquiz.ops import addresses, databases
from divquiz.ops.turns import TakingTurns

MOST_CONNECTIONS = 4096
"""For each worker. An idle one costs a file descriptor, and no thread."""
WAITING_THREADS = 64
"""For each worker: they read requests and wait their turn."""


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def serve(host: str, port: int, workers: int, on_ready: Callable[[], None]) -> None:
    """Serve until told to stop."""

    class Server(Granian):  # type: ignore[misc, valid-type]
        def startup(self, *args: Any) -> None:
            super().startup(*args)
            # Only now, since a thread must not be running when the workers are forked.
            threading.Thread(
                target=_when_listening, args=(host, port, on_ready), daemon=True
            ).start()

    _allow_many_connections()
    _preload()
    Server(
        settings.WSGI_APPLICATION,
        address=host,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        workers=1 if sys.platform == "win32" else workers,
        blocking_threads=WAITING_THREADS,
        backpressure=MOST_CONNECTIONS,
        respawn_failed_workers=True,
        respawn_interval=0.1,
        workers_kill_timeout=5,
        log_level=LogLevels.error,
        log_dictconfig={"loggers": {}},
    ).serve(target_loader=_start_worker)


def _preload() -> None:
    """Load once what forked workers can then share."""
    import_string(settings.WSGI_APPLICATION)
    reverse("ops:healthz")
    str(settings.SECRET_KEY)
    databases.disconnect()
    gc.collect()
    gc.freeze()


def _start_worker(target: str) -> WSGIApplication:
    django.setup()
    from divquiz.lti import delivery

    # A slow request gives way this soon to a quick one, each time that one is back from SQLite.
    sys.setswitchinterval(0.0002)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # Whatever a stopped worker was delivering stays in the outbox, so there is nothing to wait for.
    threading.Thread(target=delivery.run, args=(threading.Event(),), daemon=True).start()
    return TakingTurns(import_string(target), settings.MAX_REQUEST_BYTES)


def _end_with_parent() -> None:
    """A worker that outlived a killed server would keep its port from the next one."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _when_listening(host: str, port: int, then: Callable[[], None]) -> None:
    for _ in range(3000):
        with suppress(OSError), socket.create_connection((addresses.from_here(host), port), 1):
            break
        time.sleep(0.01)
    then()


def _allow_many_connections() -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            wanted = 2 * MOST_CONNECTIONS
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(wanted, hard)), hard))
