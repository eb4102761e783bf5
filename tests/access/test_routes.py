import pkgutil
import re
from importlib import import_module

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from tests import access
from tests.access import ACTORS
from tests.access.world import PRIVATE, World

DECLARED = {
    name: declared
    for module in pkgutil.iter_modules(access.__path__, "tests.access.")
    if not module.name.startswith("tests.access.test_")
    for name, declared in getattr(import_module(module.name), "ROUTES", {}).items()
}


def walk(patterns, namespace="", path="/"):
    for each in patterns:
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from walk(each.url_patterns, inner, path + str(each.pattern))
        else:
            yield f"{namespace}{each.name}", path + str(each.pattern)


ROUTES = list(walk(get_resolver().url_patterns))


def is_refusal(response):
    to_sign_in = response.status_code == 302 and "/login/" in response.url
    return to_sign_in or response.status_code in (403, 404, 405)


def visit(client, method, url, data=None):
    """The response, its text and the writes that it made, which are then undone."""
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = client.post(url, data) if method == "POST" else client.get(url)
        body = response.getvalue().decode(errors="replace")
        writes = [q["sql"] for q in queries if re.match(r"\s*(INSERT|UPDATE|DELETE)", q["sql"])]
        transaction.set_rollback(True)
    return response, body, writes


def test_every_route_declares_its_access():
    assert {name for name, _ in ROUTES if not name.startswith("admin:")} == set(DECLARED)


@pytest.mark.parametrize("name", DECLARED)
def test_a_route_serves_only_those_declared(name, client_of):
    world, declared = World(), DECLARED[name]
    url = reverse(name, args=declared.args(world)) + declared.query
    for actor in ACTORS:
        served = False
        for method in ("GET", "POST"):
            user = getattr(world, actor)
            client = client_of(user) if user else Client()
            response, body, writes = visit(client, method, url, declared.data)
            case = f"{method} {url} as {actor} gave {response.status_code}"
            assert response.status_code < 500, case
            served |= not is_refusal(response)
            if actor not in declared.allowed:
                assert is_refusal(response), case
                assert writes == [], case
            if actor not in ("student", "teacher", "admin"):
                assert PRIVATE not in body, case
        assert served == (actor in declared.allowed), f"{url} refuses {actor}"


@pytest.mark.parametrize(
    "name", [name for name, path in ROUTES if "<int:" in path and name in DECLARED]
)
def test_an_id_too_large_for_the_database_is_not_found(name, client_of):
    world, declared = World(), DECLARED[name]
    args = declared.args(world)
    client = client_of(getattr(world, max(declared.allowed - {"visitor"})))
    for place in (place for place, arg in enumerate(args) if isinstance(arg, int)):
        url = reverse(name, args=[*args[:place], 10**30, *args[place + 1 :]]) + declared.query
        statuses = {
            visit(client, each, url, declared.data)[0].status_code for each in ("GET", "POST")
        }
        assert statuses - {405} == {404}, url


@pytest.mark.parametrize("actor", [actor for actor in ACTORS if actor != "admin"])
def test_the_support_site_is_for_admins(actor, client_of):
    user = getattr(World(), actor)
    client = client_of(user) if user else Client()
    for name, path in ROUTES:
        if name.startswith("admin:") and name != "admin:logout":
            url = re.sub(r"\(\?P<\w+>[^)]*\)|<[\w:]+>", "1", path).replace("^", "").replace("$", "")
            assert is_refusal(client.get(url)), url


def test_an_admin_can_open_every_list_on_the_support_site(client_of):
    world = World()
    assert world.problem.answers.exists()
    client = client_of(world.admin)
    for name, _ in ROUTES:
        if name.endswith("_changelist"):
            assert client.get(reverse(name)).status_code == 200, name
