from django import template

from divquiz.lti.models import Platform

register = template.Library()


@register.simple_tag
def school_has_a_platform() -> bool:
    return Platform.objects.exclude(client_id="").exists()
