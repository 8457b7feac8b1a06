"""This installation's own keys, and replacing them."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from pylti1p3.dynamic_registration import generate_key_pair
from pylti1p3.registration import Registration

from railtrainer.lti.models import Platform, ToolKey

KEY_BITS = 2048
# Platforms keep a copy of the key set for a while. So a new key is published before it signs,
# and an old one stays published after it has stopped.
PUBLISHED_BEFORE = timedelta(days=1)
PUBLISHED_AFTER = timedelta(days=7)


def signing_key() -> ToolKey:
    return ToolKey.objects.filter(signs_from__lte=timezone.now()).last() or _new_key(timedelta())


def published_keys() -> list[ToolKey]:
    settled = ToolKey.objects.filter(signs_from__lte=timezone.now() - PUBLISHED_AFTER).last()
    return list(
        ToolKey.objects.filter(**{"signs_from__gte": settled.signs_from} if settled else {})
    )


def key_set() -> dict[str, Any]:
    return {"keys": [Registration.get_jwk(key.public_pem) for key in published_keys()]}


@transaction.atomic
def replace_key(*, at_once: bool) -> None:
    """`at_once` is for a key that may have been stolen. No older key is then published."""
    kept = [] if at_once else [key for key in published_keys() if key.signs_from <= timezone.now()]
    ToolKey.objects.exclude(pk__in=[key.pk for key in kept]).delete()
    _new_key(PUBLISHED_BEFORE if kept else timedelta())


def registration_with(platform: Platform) -> Registration:
    """The platform and the signing key, as the LTI library takes them."""
    key = signing_key()
    registration = Registration().set_issuer(platform.issuer).set_client_id(platform.client_id)
    registration.set_auth_token_url(platform.token_url).set_auth_audience(platform.audience)
    return registration.set_tool_private_key(key.private_pem).set_tool_public_key(key.public_pem)


def _new_key(wait: timedelta) -> ToolKey:
    private_pem, public_pem = generate_key_pair(KEY_BITS)
    return ToolKey.objects.create(
        private_pem=private_pem, public_pem=public_pem, signs_from=timezone.now() + wait
    )
