"""The addresses that a platform needs to know."""

from dataclasses import dataclass
from typing import Self
from urllib.parse import urljoin

from django.conf import settings
from django.http import HttpRequest
from django.templatetags.static import static
from django.urls import reverse

from divquiz.lti.addresses import origin


def public_url(request: HttpRequest, path: str) -> str:
    return urljoin(settings.SITE_URL or request.build_absolute_uri("/"), path)


@dataclass(frozen=True)
class Endpoints:
    login: str
    launch: str
    key_set: str
    icon: str

    @classmethod
    def of(cls, request: HttpRequest) -> Self:
        paths = [*map(reverse, ("lti:login", "lti:launch", "lti:key-set")), static("icon.svg")]
        return cls(*(public_url(request, path) for path in paths))

    @property
    def are_secure(self) -> bool:
        """Browsers keep a launch's cookies only over HTTPS, or from this computer."""
        return origin(self.launch) is not None
