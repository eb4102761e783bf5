"""Pages that a platform may frame before anybody is signed in. None can act for a session."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from divquiz.lti.middleware import let_frame
from divquiz.lti.models import Platform


def notice(
    request: HttpRequest,
    template: str,
    context: dict[str, Any],
    *,
    status: int = 200,
    platforms: Iterable[Platform] | None = None,
) -> HttpResponse:
    response = render(request, template, context, status=status)
    let_frame(response, Platform.objects.in_use() if platforms is None else platforms)
    return response
