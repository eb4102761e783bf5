"""A small HTTP client for a server on loopback. It is light, so that it can make load."""

import re
from dataclasses import dataclass
from html import unescape
from http.client import HTTPConnection, HTTPMessage
from urllib.parse import urlencode

HTMX = {"HX-Request": "true"}


@dataclass
class Page:
    status: int
    headers: HTTPMessage
    content: bytes
    path: str

    @property
    def text(self):
        return self.content.decode()

    @property
    def outcome(self):
        found = re.search(r'data-outcome="(\w+)"', self.text)
        return found and found[1]

    @property
    def step_form(self):
        """Where the open step's form is sent, and its hidden fields."""
        turn = self.text[self.text.index('id="turn"') :]
        action = unescape(re.search(r'<form [^>]*action="([^"]+)"', turn)[1])
        return action, dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', turn))


class Visitor:
    """Keeps its cookies and its connection, as a browser does."""

    def __init__(self, port, cookies=(), headers=()):
        self.cookies, self.headers = dict(cookies), dict(headers)
        self.connection = HTTPConnection("127.0.0.1", port, timeout=60)

    def __del__(self):
        self.connection.close()

    def at(self, port):
        """The same person on a new connection."""
        return Visitor(port, self.cookies, self.headers)

    def get(self, path, headers=(), follow=True):
        return self._send("GET", path, None, dict(headers), follow)

    def post(self, path, fields=(), headers=(), follow=True):
        fields = {"csrfmiddlewaretoken": self.cookies.get("csrftoken", "")} | dict(fields)
        headers = {"Content-Type": "application/x-www-form-urlencoded"} | dict(headers)
        return self._send("POST", path, urlencode(fields).encode(), headers, follow)

    def answer(self, page, text, headers=HTMX):
        action, hidden = page.step_form
        return self.post(action, hidden | {"answer": text}, headers)

    def _send(self, method, path, body, headers, follow):
        cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        try:
            self.connection.request(
                method, path, body, {"Cookie": cookies} | self.headers | headers
            )
            response = self.connection.getresponse()
            page = Page(response.status, response.headers, response.read(), path)
        except BaseException:
            self.connection.close()
            raise
        for cookie in page.headers.get_all("Set-Cookie", ()):
            name, _, value = cookie.partition(";")[0].partition("=")
            self.cookies[name] = value
        return self.get(page.headers["Location"]) if follow and page.status == 302 else page
