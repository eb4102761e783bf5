from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class OpsConfig(AppConfig):
    name = "divquiz.ops"

    def ready(self) -> None:
        from divquiz.ops.demo.label import note_at_sign_in

        user_logged_in.connect(note_at_sign_in)
