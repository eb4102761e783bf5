"""The real `divquiz` command and its production server, in processes of their own.

The `server` fixture serves the test's own database, so factories and `visitor_of` work with it.
The `site` fixture is an install with no data yet.
"""

import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from tests.postgres import free_port

ROOT = Path(__file__).parent.parent
MANAGE = (sys.executable, str(ROOT / "manage.py"))


class Site:
    """An install of divquiz: a data folder and some settings. Use it in a `with` block."""

    def __init__(self, data, command=MANAGE, **settings):
        self.data, self.command = Path(data), command
        # Like a real install, it keeps its compiled code from one start to the next.
        ours = ("DIVQUIZ_", "DJANGO_", "DATABASE_URL", "PYTHONDONTWRITEBYTECODE")
        inherited = {name: os.environ[name] for name in os.environ if not name.startswith(ours)}
        self.env = inherited | {"DIVQUIZ_DATA": str(data), "DIVQUIZ_WORKERS": "2"} | settings
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.process = None
        self._log = self.data.with_name(f"{self.data.name}-{self.port}.log")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.kill()

    @property
    def log(self):
        """All that the server has printed since it last started."""
        return self._log.read_text()

    def run(self, *arguments, check=True):
        """Run `divquiz ARGUMENTS` to its end."""
        done = subprocess.run(
            [*self.command, *map(str, arguments)],
            env=self.env,
            cwd=self.data.parent,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert not check or done.returncode == 0, done.stderr
        return done

    def refusal(self, *arguments):
        """The message of a command that must fail, and with no traceback."""
        done = self.run(*arguments, check=False)
        assert done.returncode != 0, done.stdout
        assert "Traceback" not in done.stderr, done.stderr
        return done.stderr

    def start(self, *arguments):
        """Run `divquiz serve`, and return once it says that it is ready."""
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*self.command, "serve", "--port", str(self.port), *arguments],
                env=self.env,
                cwd=self.data.parent,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        wait_until(lambda: "is running at" in self.log or self.process.poll() is not None, 120)
        assert self.process.poll() is None, self.log
        return self

    def stop(self):
        """Stop as systemd would, and return the exit status."""
        self.process.terminate()
        return self.process.wait(30)

    def kill(self):
        """SIGKILL the server and its workers, all at once."""
        if self.process:
            workers = self.pids()
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            wait_until(lambda: not any(map(is_running, workers)))
            self.process = None

    def pids(self):
        """The server's process, then its workers'."""
        tasks = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [self.process.pid, *(int(pid) for task in tasks for pid in task.read_text().split())]

    def copy_from(self, other, *names):
        """Take these parts of another data folder, which is quicker than making them."""
        self.data.mkdir(exist_ok=True)
        for name in names:
            copy = shutil.copytree if (other / name).is_dir() else shutil.copy
            copy(other / name, self.data / name)
        return self


def is_running(pid):
    """A process is over once it has closed its files, even if nobody has collected it."""
    with suppress(OSError):
        return any(any(task.iterdir()) for task in Path(f"/proc/{pid}/task").glob("*/fd"))
    return False


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Still waiting after {seconds} s"
        time.sleep(0.01)
    return result
