"""Starting and stopping tests/lti/platform/openedx.py."""

import json
import socket
import subprocess
from pathlib import Path
from urllib.request import urlopen

from tests.postgres import free_port
from tests.server import ROOT, wait_until

PYTHON = ROOT / ".venv-lti" / "bin" / "python"
SCRIPT = Path(__file__).parent / "platform" / "openedx.py"


class OpenEdx:
    def __init__(self, tool_url, folder):
        assert PYTHON.exists(), "The test platform is not installed. Run `make test-lti`."
        self.port, self.log = free_port(), folder / "openedx.log"
        self.url = f"http://localhost:{self.port}"
        self.command = [PYTHON, SCRIPT, str(self.port), tool_url, folder]

    def start(self):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, stdout=log, stderr=log, env={})
        wait_until(self._is_listening, 120)

    def _is_listening(self):
        assert self.process.poll() is None, self.log.read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def stop(self):
        self.process.kill()
        self.process.wait()

    def gradebook(self, link):
        """By user: the score and progress that Open edX's serializer accepted."""
        with urlopen(f"{self.url}/gradebook/{link}", timeout=10) as response:
            scores = json.load(response)
        return {user: (s["scoreGiven"], s["activityProgress"]) for user, s in scores.items()}
