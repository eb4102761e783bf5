"""Letting a platform, and nobody else, show divquiz in a frame."""

from collections.abc import Callable, Iterable
from http.cookies import Morsel

from django.http import HttpRequest
from django.http.response import HttpResponseBase

from divquiz.lti.models import Platform

SESSION_KEY = "lti_platform"
"""The id of the platform that launched this session."""
FRAME_COOKIE = "lti_frame"
"""Partitioned itself, so it comes back only where partitioned cookies are needed."""

View = Callable[[HttpRequest], HttpResponseBase]


class _Partitioned(Morsel[str]):
    """Python's cookies know this attribute only from 3.14, and Django 5.2 not at all."""

    def OutputString(self, attrs: object = None) -> str:
        return super().OutputString() + "; Partitioned"


def partition(response: HttpResponseBase, name: str) -> None:
    """Make a cookie work in another site's frame, even with third-party cookies blocked."""
    old, new = response.cookies[name], _Partitioned()
    new.set(old.key, old.value, old.coded_value)
    new.update({**old, "samesite": "None"})
    new["secure"] = True
    response.cookies[name] = new


def allow(response: HttpResponseBase, directive: str, origins: Iterable[str]) -> None:
    """Replace one directive of the content security policy, as django-csp's decorator would."""
    replaced = getattr(response, "_csp_replace", {}) | {directive: sorted(set(origins))}
    response._csp_replace = replaced  # type: ignore[attr-defined]


def let_frame(response: HttpResponseBase, platforms: Iterable[Platform]) -> None:
    if origins := [origin for platform in platforms for origin in platform.origins]:
        allow(response, "frame-ancestors", origins)
        response.xframe_options_exempt = True  # type: ignore[attr-defined]
        del response["X-Frame-Options"]


def is_in_foreign_frame(request: HttpRequest) -> bool:
    """A browser too old to say is taken to be in one: partitioned cookies work in a window too."""
    framed = request.headers.get("Sec-Fetch-Dest") != "document"
    return framed and request.headers.get("Sec-Fetch-Site", "cross-site") == "cross-site"


def framing(get_response: View) -> View:
    """Goes inside the CSP middleware, and outside every middleware that sets a cookie."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        in_frame = FRAME_COOKIE in request.COOKIES or FRAME_COOKIE in response.cookies
        if in_frame:
            for name in list(response.cookies):
                partition(response, name)
        # A session that nothing has loaded stays unloaded, and a fragment is never a frame.
        session = getattr(request, "session", None)
        if session is None or not (session.accessed or in_frame) or "HX-Request" in request.headers:
            return response
        platform_id = session.get(SESSION_KEY)
        if platform_id and not getattr(getattr(request, "user", None), "is_admin", False):
            let_frame(response, Platform.objects.in_use().filter(pk=platform_id))
        return response

    return middleware
