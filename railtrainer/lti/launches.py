"""Beginning a launch, and deciding whether to accept the signed token that ends it.

PyJWT checks the token. The LTI library's own check allows for no difference between clocks, lets
a nonce be used twice, and needs a cookie that other sites can send.
"""

import secrets
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

import jwt
import msgspec
from django.core import signing
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone
from pylti1p3.exception import LtiException
from pylti1p3.message_validators.deep_link import DeepLinkMessageValidator
from pylti1p3.message_validators.resource_message import ResourceMessageValidator

from railtrainer.accounts.codes import hashed
from railtrainer.lti.claims import DEEP_LINKING, Claims, tidy
from railtrainer.lti.connection import (
    PlatformError,
    PlatformSession,
    is_on_this_machine,
    note,
    noting,
    why_unusable,
)
from railtrainer.lti.models import Finding, Launch, Platform

CLOCKS_MAY_DIFFER_S = 120
# From the start of a launch to the arrival of its token.
LONGEST_LOGIN = timedelta(minutes=10)
KEYS_KEPT_FOR = timedelta(hours=1)
# A launch waits while keys are fetched, so few of them may do that.
KEYS_ASKED_EVERY = timedelta(seconds=20)
MOST_UNKNOWN_DEPLOYMENTS = 10
SALT = "lti state"
AGAIN = "Go back to your course, and open the link again."
TOKEN_PROBLEMS: dict[type[jwt.PyJWTError], str] = {
    jwt.InvalidSignatureError: "Its signature is wrong.",
    jwt.ExpiredSignatureError: f"It has expired. {AGAIN}",
    jwt.ImmatureSignatureError: "It is dated in the future. A server's clock must be wrong.",
    jwt.InvalidAudienceError: "It is addressed to another tool.",
    jwt.InvalidIssuerError: "It comes from another platform than the one that began it.",
}


class RefusedError(Exception):
    """The message is for the person who opened the link."""


def platform_named(asked: Mapping[str, Any]) -> Platform:
    found = Platform.objects.filter(issuer=asked.get("iss", ""))
    if asked.get("client_id"):
        found = found.filter(client_id=asked["client_id"])
    fitting = list(found)
    if len(fitting) > 1:
        fitting = [each for each in fitting if asked.get("lti_deployment_id") in each.deployments]
    if len(fitting) != 1 or not asked.get("login_hint"):
        raise RefusedError("It does not come from a platform that is registered here.")
    if not fitting[0].is_active:
        raise RefusedError("The owner of this installation has not switched this platform on.")
    return fitting[0]


def begin(platform: Platform, asked: Mapping[str, Any], *, reply_to: str, secret: str) -> str:
    """The platform's address to send the browser to. Nothing is stored: the state is signed."""
    nonce = secrets.token_hex(16)
    state = [platform.pk, nonce, hashed(secret), str(asked.get("frame", ""))[:64]]
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": reply_to,
        "state": signing.dumps(state, salt=SALT),
        "nonce": nonce,
        **{name: asked[name] for name in ("login_hint", "lti_message_hint") if name in asked},
    }
    return f"{platform.login_url}{'&' if '?' in platform.login_url else '?'}{urlencode(query)}"


def accept(posted: Mapping[str, Any]) -> Launch:
    """Raises RefusedError."""
    try:
        state = signing.loads(posted.get("state", ""), salt=SALT, max_age=LONGEST_LOGIN)
    except signing.BadSignature:
        raise RefusedError(f"It was not begun here in the last ten minutes. {AGAIN}") from None
    platform_id, nonce, browser_hash, frame = state
    if not (platform := Platform.objects.filter(pk=platform_id, is_active=True).first()):
        raise RefusedError("Its platform has been switched off.")
    try:
        claims = _checked(platform, posted, nonce)
        with transaction.atomic():
            launch = Launch.objects.create(
                id=hashed(nonce),
                platform=platform,
                claims=claims,
                browser_hash=browser_hash,
                frame=frame,
            )
    except IntegrityError:
        raise RefusedError(f"It has been used already. {AGAIN}") from None
    except RefusedError as error:
        note(platform, Finding.About.LAUNCH, str(error))
        raise
    note(platform, Finding.About.LAUNCH)
    return launch


def claims_of(launch: Launch) -> Claims:
    return msgspec.convert(launch.claims, Claims)


def fetch_keys(platform: Platform) -> None:
    """Raises PlatformError."""
    with noting(platform, Finding.About.KEYS), PlatformSession(platform.keys_url) as session:
        keys = msgspec.convert(session.get(platform.keys_url).json()["keys"], list[dict[str, Any]])
        if not keys:
            raise PlatformError("The platform publishes no key.")
    platform.keys = keys
    Platform.objects.filter(pk=platform.pk).update(keys=keys)


def _checked(platform: Platform, posted: Mapping[str, Any], nonce: str) -> dict[str, Any]:
    if "error" in posted:
        said = tidy(posted.get("error_description") or posted["error"], 200)
        raise RefusedError(f"The platform did not sign you in. It said: “{said}”. {AGAIN}")
    body = _verified(platform, posted.get("id_token", ""))
    if body.get("nonce") != nonce:
        raise RefusedError(f"It was made for an earlier visit. {AGAIN}")
    kinds = (ResourceMessageValidator(), DeepLinkMessageValidator())
    if not (kind := next((each for each in kinds if each.can_validate(body)), None)):
        raise RefusedError("Railtrainer does not support this kind of link.")
    if kind is kinds[0]:
        body.pop(f"{DEEP_LINKING}deep_linking_settings", None)
    try:
        kind.validate(body)
        claims = msgspec.convert(body, Claims)
    except (LtiException, msgspec.ValidationError, AttributeError) as error:
        raise RefusedError(f"It is not a complete LTI 1.3 message: {tidy(error, 200)}.") from None
    _check_deployment(platform, claims.deployment_id)
    _check_addresses(platform, claims)
    encoded = msgspec.json.encode(claims)
    if b"\\u0000" in encoded:
        raise RefusedError("It has a null character in it.")
    kept: dict[str, Any] = msgspec.json.decode(encoded)
    return kept


def _verified(platform: Platform, token: str) -> dict[str, Any]:
    try:
        key = jwt.PyJWK(_key_named(platform, jwt.get_unverified_header(token).get("kid")), "RS256")
        body: dict[str, Any] = jwt.decode(
            token,
            key.key,
            algorithms=["RS256"],
            audience=platform.client_id,
            issuer=platform.issuer,
            leeway=CLOCKS_MAY_DIFFER_S,
            options={"require": ["exp", "iat"]},
        )
    except jwt.PyJWTError as error:
        usual = f"Its token cannot be read: {tidy(error, 200)}."
        raise RefusedError(TOKEN_PROBLEMS.get(type(error), usual)) from None
    is_shared = isinstance(body["aud"], list) and len(body["aud"]) > 1
    if (is_shared or body.get("azp")) and body.get("azp") != platform.client_id:
        raise RefusedError(TOKEN_PROBLEMS[jwt.InvalidAudienceError])
    return body


def _key_named(platform: Platform, name: object) -> dict[str, Any]:
    """While the platform is down, the keys that it last gave are used."""

    def known() -> dict[str, Any] | None:
        return next((key for key in platform.keys if name and key.get("kid") == name), None)

    now = timezone.now()
    asked_before = now - (KEYS_KEPT_FOR if known() else KEYS_ASKED_EVERY)
    is_due = Q(keys_asked_at=None) | Q(keys_asked_at__lt=asked_before)
    if Platform.objects.filter(is_due, pk=platform.pk).update(keys_asked_at=now):
        with suppress(PlatformError):
            fetch_keys(platform)
    if key := known():
        return key
    raise RefusedError("It is signed with an unknown key. If that is new, try again in a minute.")


def _check_deployment(platform: Platform, deployment_id: str) -> None:
    if deployment_id in platform.deployments:
        return
    seen = list(dict.fromkeys([*platform.unknown_deployments, deployment_id]))
    Platform.objects.filter(pk=platform.pk).update(
        unknown_deployments=seen[-MOST_UNKNOWN_DEPLOYMENTS:]
    )
    raise RefusedError(
        f"Its deployment, “{deployment_id}”, is not known here. The owner of this installation "
        "can allow it on the platform's page in Railtrainer."
    )


def _check_addresses(platform: Platform, claims: Claims) -> None:
    urls = [claims.grades.lineitems, claims.grades.lineitem] if claims.grades else []
    urls += [claims.roster.context_memberships_url] if claims.roster else []
    urls += [claims.picking.deep_link_return_url] if claims.picking else []
    for url in filter(None, urls):
        if why := why_unusable(url, allows_this_machine=is_on_this_machine(platform.token_url)):
            raise RefusedError(why)
