"""Dynamic registration: a platform and Railtrainer give each other their addresses."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

import msgspec
from pylti1p3.dynamic_registration import DynamicRegistration

from railtrainer.lti.claims import GRADE_SERVICE, ROSTER_SERVICE, Id, Url, tidy
from railtrainer.lti.connection import (
    PlatformError,
    PlatformSession,
    explaining_failures,
    is_on_this_machine,
    why_unusable,
)
from railtrainer.lti.models import Platform

TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
PLATFORM = "https://purl.imsglobal.org/spec/lti-platform-configuration"
SCOPES = [
    f"{GRADE_SERVICE}scope/lineitem",
    f"{GRADE_SERVICE}scope/score",
    f"{ROSTER_SERVICE}scope/contextmembership.readonly",
]


class Product(msgspec.Struct):
    product_family_code: str = ""


class Configuration(msgspec.Struct):
    issuer: Id
    authorization_endpoint: Url
    registration_endpoint: Url
    token_endpoint: Url
    jwks_uri: Url
    product: Product = msgspec.field(name=PLATFORM)
    authorization_server: Url | None = None


class Deployment(msgspec.Struct):
    deployment_id: Id | int | None = None


class Registered(msgspec.Struct):
    client_id: Id
    tool: Deployment = msgspec.field(name=TOOL)


class Description(DynamicRegistration):
    """What a platform is told about Railtrainer."""

    client_name = "Railtrainer"
    description = "Lessons, exercises and exams on railway signalling simulators."

    def __init__(self, urls: Mapping[str, str]) -> None:
        self._urls = urls

    def get_initiate_login_uri(self) -> str:
        return self._urls["login"]

    def get_jwks_uri(self) -> str:
        return self._urls["keys"]

    def get_target_link_uri(self) -> str:
        return self._urls["launch"]

    def get_redirect_uris(self) -> list[str]:
        return [self._urls["launch"]]

    def get_domain(self) -> str:
        return urlsplit(self._urls["launch"]).netloc

    def get_logo_uri(self) -> str:
        return self._urls["logo"]

    def get_scopes(self) -> list[str]:
        return SCOPES

    def get_claims(self) -> list[str]:
        return ["iss", "sub", "name", "given_name", "family_name", "email"]

    def get_messages(self) -> list[dict[str, Any]]:
        return [{"type": "LtiDeepLinkingRequest", "target_link_uri": self._urls["launch"]}]


def register(*, configuration_url: str, token: str, own_urls: Mapping[str, str]) -> Platform:
    """Raises PlatformError. The library's own exchange leaves out a token that Canvas needs."""
    is_local = is_on_this_machine(own_urls["launch"])
    _check(configuration_url, is_local=is_local)
    headers = {"Accept": "application/json"} | (
        {"Authorization": f"Bearer {token}"} if token else {}
    )
    with explaining_failures():
        with PlatformSession(configuration_url) as session:
            reply = session.get(configuration_url, headers=headers)
        said = msgspec.json.decode(reply.content, type=Configuration)
        urls = (said.authorization_endpoint, said.token_endpoint, said.jwks_uri)
        _check(*urls, said.registration_endpoint, is_local=is_local)
        family = tidy(said.product.product_family_code, 40).lower()
        with PlatformSession(said.registration_endpoint) as session:
            sent = _described(own_urls, is_for_canvas=family.startswith("canvas"))
            reply = session.post(said.registration_endpoint, json=sent, headers=headers)
        made = msgspec.json.decode(reply.content, type=Registered)
        host = urlsplit(configuration_url).hostname
        # Anyone can claim an issuer, and would then sign in as its people. So if it is on another
        # host, as with Canvas and Blackboard, the owner must look at it first.
        is_proved = urlsplit(said.issuer).hostname == host
    audience = said.authorization_server or ""
    platform, is_new = Platform.objects.get_or_create(
        issuer=said.issuer,
        client_id=made.client_id,
        defaults={
            "name": f"{family.title() or 'Platform'} at {host}"[:120],
            **dict(zip(("login_url", "token_url", "keys_url"), urls, strict=True)),
            # Canvas gives a bare host name here, but takes its token address too.
            "audience": audience if "://" in audience else "",
            "deployments": [str(made.tool.deployment_id)] if made.tool.deployment_id else [],
            "is_active": is_proved,
        },
    )
    if not is_new:
        raise PlatformError("A platform with this issuer and client ID is here already.")
    return platform


def _described(own_urls: Mapping[str, str], *, is_for_canvas: bool) -> dict[str, Any]:
    described = Description(own_urls).lti_registration_data()
    if is_for_canvas:
        described[TOOL]["https://canvas.instructure.com/lti/privacy_level"] = "public"
        described[TOOL]["messages"][0]["placements"] = ["link_selection", "assignment_selection"]
    return described


def _check(*urls: str, is_local: bool) -> None:
    for url in urls:
        if why := why_unusable(url, allows_this_machine=is_local):
            raise PlatformError(why)
