"""A one-course LMS around Open edX's own LTI code: `openedx.py PORT TOOL_URL FOLDER`.

Messages, signatures, tokens and every validation are lti-consumer-xblock's. The views here only
route to them and keep a list of links. It runs in .venv-lti, and never in divquiz's process.
"""

import json
import sys
from pathlib import Path
from socketserver import ThreadingMixIn
from wsgiref.simple_server import WSGIServer, make_server

import django
from django.conf import settings

PORT, TOOL, FOLDER = int(sys.argv[1]), sys.argv[2], Path(sys.argv[3])
# A different site from divquiz's 127.0.0.1, so that a frame is a third party.
HERE = f"http://localhost:{PORT}"

settings.configure(
    SECRET_KEY="for-tests",
    ALLOWED_HOSTS=["localhost"],
    ROOT_URLCONF=__name__,
    PLATFORM_NAME="Open edX on loopback",
    USE_TZ=True,
    INSTALLED_APPS=[
        "django.contrib.auth",
        "django.contrib.contenttypes",
        "config_models",
        "lti_consumer",
    ],
    MIDDLEWARE=["edx_django_utils.cache.middleware.RequestCacheMiddleware"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": FOLDER / "db.sqlite3"}},
    LOGGING={
        "version": 1,
        "handlers": {"stderr": {"class": "logging.StreamHandler"}},
        "root": {"handlers": ["stderr"]},
    },
)
django.setup()

from Cryptodome.PublicKey import RSA
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.http import HttpResponse, JsonResponse
from django.urls import path
from django.utils.html import format_html
from lti_consumer.data import Lti1p3LaunchData
from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer
from lti_consumer.lti_1p3.extensions.rest_framework import parsers, serializers
from lti_consumer.models import LtiAgsLineItem, LtiAgsScore, LtiDlContentItem
from lti_consumer.utils import get_data_from_cache

COURSE = "course-v1:School+Maths7+2026"
PEOPLE = {
    "tess": ("staff", "Tess Okafor"),
    "sam": ("student", "Sam Rivera"),
    "noor": ("student", "Noor Haddad"),
}
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
ROSTER_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
KEY_FILE = FOLDER / "key.pem"


def consumer():
    made = LtiAdvantageConsumer(
        iss=HERE,
        lti_oidc_url=f"{TOOL}/lti/login/",
        lti_launch_url=f"{TOOL}/lti/launch/",
        client_id="divquiz-client",
        deployment_id="1",
        rsa_key=KEY_FILE.read_text(),
        rsa_key_id="openedx-key",
        redirect_uris=[f"{TOOL}/lti/launch/"],
        tool_keyset_url=f"{TOOL}/lti/keys/",
    )
    made.enable_deep_linking(f"{TOOL}/lti/launch/", f"{HERE}/deep-link")
    made.enable_nrps(f"{HERE}/members")
    return made


def page(body):
    head = '<!doctype html><html lang="en"><title>Open edX on loopback</title>'
    return HttpResponse(f"{head}<main><h1>Year 7 Maths</h1>{body}</main>")


def course(request):
    """`?user=sam&link=1` opens a link, and without `link` the tool is asked for one."""
    user, link = request.GET["user"], request.GET.get("link")
    url = consumer().prepare_preflight_url(
        Lti1p3LaunchData(
            user_id=user,
            user_role=PEOPLE[user][0],
            config_id="divquiz",
            resource_link_id=link or "new",
            message_type="LtiResourceLinkRequest" if link else "LtiDeepLinkingRequest",
        )
    )
    return page(
        format_html('<iframe title="divquiz" src="{}" width="100%" height="700"></iframe>', url)
    )


def authenticate(request):
    launch, platform = get_data_from_cache(request.GET["lti_message_hint"]), consumer()
    role, name = PEOPLE[launch.user_id]
    platform.set_user_data(launch.user_id, role, full_name=name)
    platform.set_context_claim(COURSE, context_title="Year 7 Maths")
    platform.set_resource_link_claim(launch.resource_link_id)
    if launch.message_type == "LtiResourceLinkRequest":
        item = LtiDlContentItem.objects.get(pk=launch.resource_link_id)
        platform.set_dl_content_launch_parameters(item.attributes["url"], item.attributes["custom"])
        platform.enable_ags(f"{HERE}/line-items", f"{HERE}/line-items/{item.pk}")
    signed = platform.generate_launch_request(request.GET.dict())
    return page(
        format_html(
            '<form method="post" action="{to}"><input type="hidden" name="state" value="{state}">'
            '<input type="hidden" name="id_token" value="{id_token}"><button>Launch</button></form>'
            "<script>document.forms[0].submit()</script>",
            to=request.GET["redirect_uri"],
            **signed,
        )
    )


def deep_link(request):
    (item,) = consumer().check_and_decode_deep_linking_token(request.POST["JWT"])
    checked = serializers.LtiDlLtiResourceLinkSerializer(data=item)
    checked.is_valid(raise_exception=True)
    (link,) = LtiDlContentItem.objects.bulk_create(
        [LtiDlContentItem(content_type=item["type"], attributes=checked.validated_data)]
    )
    maximum = checked.validated_data["lineItem"]["scoreMaximum"]
    LtiAgsLineItem.objects.create(pk=link.pk, label=item["title"], score_maximum=maximum)
    return page(format_html('<p data-link="{}">Added {}</p>', link.pk, item["title"]))


def permits(request, scope):
    return consumer().check_token(request.headers["Authorization"].split()[1], [scope])


def post_score(request, item):
    if not permits(request, SCORE_SCOPE):
        return HttpResponse(status=403)
    if request.content_type != parsers.LineItemScoreParser.media_type:
        return HttpResponse(status=415)
    sent = json.loads(request.body)
    held = LtiAgsScore.objects.filter(line_item=item, user_id=sent.get("userId"))
    checked = serializers.LtiAgsScoreSerializer(instance=held.first(), data=sent)
    if not checked.is_valid():
        return JsonResponse(checked.errors, status=400)
    score = LtiAgsScore(line_item_id=item, **checked.validated_data)
    score.clean_fields()
    score.clean()
    # Not `save()`, whose signal publishes to the gradebook of a whole Open edX.
    if not held.update(**checked.validated_data):
        LtiAgsScore.objects.bulk_create([score])
    return JsonResponse(checked.data, status=201)


def gradebook(request, item):
    scores = LtiAgsScore.objects.filter(line_item=item)
    return JsonResponse({s.user_id: serializers.LtiAgsScoreSerializer(s).data for s in scores})


def members(request):
    if not permits(request, ROSTER_SCOPE):
        return HttpResponse(status=403)
    people = [
        {"external_id": user, "roles": [role], "name": name}
        for user, (role, name) in PEOPLE.items()
    ]
    roster = {"id": f"{HERE}/members", "context": {"id": COURSE}, "members": people}
    data = serializers.LtiNrpsContextMembershipPIISerializer(roster).data
    return JsonResponse(data, json_dumps_params={"default": list})


urlpatterns = [
    path("course", course),
    path("authenticate", authenticate),
    path("keys", lambda request: JsonResponse(consumer().get_public_keyset())),
    path("token", lambda request: JsonResponse(consumer().access_token(request.POST.dict()))),
    path("deep-link", deep_link),
    path("line-items/<int:item>/scores", post_score),
    path("members", members),
    path("gradebook/<int:item>", gradebook),
]


class Server(ThreadingMixIn, WSGIServer):
    daemon_threads = True


if __name__ == "__main__":
    if not KEY_FILE.exists():
        call_command("migrate", verbosity=0, skip_checks=True)
        KEY_FILE.write_bytes(RSA.generate(2048).export_key())
    make_server("127.0.0.1", PORT, get_wsgi_application(), Server).serve_forever()
