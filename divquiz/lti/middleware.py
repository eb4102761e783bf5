from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

type_ = Callable[[HttpRequest], HttpResponse]


def framing(get_response: type_) -> type_:
    return get_response
