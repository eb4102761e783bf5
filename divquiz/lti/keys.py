"""divquiz's own signing key."""

from divquiz.lti.models import ToolKey


def tool_key() -> ToolKey:
    """Made on first use. If two servers race, the first to store theirs wins."""
    if key := ToolKey.objects.first():
        return key
    from pylti1p3.dynamic_registration import generate_key_pair
    from pylti1p3.registration import Registration

    private, public = generate_key_pair(2048)
    made = {
        "private_pem": private,
        "public_pem": public,
        "public_jwk": Registration.get_jwk(public),
    }
    return ToolKey.objects.get_or_create(pk=1, defaults=made)[0]
