from django.urls import path

from divquiz.ops.health import healthz

app_name = "ops"

urlpatterns = [path("healthz", healthz, name="healthz")]
