"""Every request that goes to a platform: where it may go, its limits, and how it can fail."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from email.utils import parsedate_to_datetime
from io import BytesIO
from typing import Any
from urllib.parse import urljoin, urlsplit

import msgspec
import requests
import urllib3
from django.utils import timezone
from pylti1p3.exception import LtiException, LtiServiceException
from pylti1p3.service_connector import ServiceConnector, TServiceConnectorResponse

from railtrainer.jobs.control import current_job
from railtrainer.lti.claims import tidy
from railtrainer.lti.keys import registration_with
from railtrainer.lti.models import Finding, Platform

WAIT_S = 10
LARGEST_REPLY_BYTES = 20_000_000
MOST_PAGES = 500
THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
# By a platform's token address and client id, and the scopes: a token, and when it runs out.
_TOKENS: dict[tuple[str, str, str], tuple[str, float]] = {}


class PlatformError(Exception):
    """The message says what went wrong. With `is_passing`, the platform is down or busy."""

    def __init__(self, message: str, *, is_passing: bool = False, wait_s: float = 0) -> None:
        super().__init__(message)
        self.is_passing, self.wait_s = is_passing, wait_s


def is_on_this_machine(url: str) -> bool:
    return urlsplit(url).hostname in THIS_MACHINE


def why_unusable(url: str, *, allows_this_machine: bool) -> str:
    """Plain HTTP is only for trying a platform on the server's own machine."""
    try:
        parts = urlsplit(url)
        is_whole = bool(parts.hostname) and parts.port != 0 and "@" not in parts.netloc
    except ValueError:
        is_whole = False
    if not is_whole or parts.scheme not in ("http", "https") or not url.isprintable():
        return f"“{tidy(url, 80)}” is not a web address."
    if is_on_this_machine(url):
        return "" if allows_this_machine else "An address leads to Railtrainer's own machine."
    return "" if parts.scheme == "https" else f"“{tidy(url, 80)}” must start with https://."


class PlatformSession(requests.Session):
    """It reaches only the hosts of the addresses that it is given, and follows no redirect."""

    def __init__(self, *urls: str) -> None:
        super().__init__()
        self._origins = {urlsplit(url)[:2] for url in urls if url}
        self.trust_env = not any(map(is_on_this_machine, urls))
        self.headers["User-Agent"] = "Railtrainer"

    def send(self, request: requests.PreparedRequest, **options: Any) -> requests.Response:
        origin = urlsplit(request.url or "")[:2]
        if origin not in {(scheme, host.lower()) for scheme, host in self._origins}:
            raise PlatformError(f"The platform pointed to another host, {tidy(origin[1], 80)}.")
        current_job().check()
        give_up = time.monotonic() + 2 * WAIT_S
        options |= {"timeout": WAIT_S, "stream": True}
        options.pop("allow_redirects", None)
        body = BytesIO()
        with self.get_adapter(request.url or "").send(request, **options) as response:
            while piece := response.raw.read1(65_536, decode_content=True):
                if body.write(piece) and body.tell() > LARGEST_REPLY_BYTES:
                    raise PlatformError("The platform's reply is over the limit of 20 MB.")
                if time.monotonic() > give_up:
                    raise requests.Timeout
        response.raw = BytesIO(body.getvalue())
        if not 200 <= response.status_code < 300:
            raise LtiServiceException("The platform refused.", response)
        return response


class Connector(ServiceConnector):
    """It keeps access tokens, replaces one that is refused, and reads any form of a Link header."""

    def __init__(self, platform: Platform, *urls: str) -> None:
        self._owner, self._pages = (platform.token_url, platform.client_id), 0
        super().__init__(registration_with(platform), PlatformSession(platform.token_url, *urls))

    def forget_tokens(self) -> None:
        for key in [key for key in list(_TOKENS) if key[:2] == self._owner]:
            _TOKENS.pop(key, None)

    def make_service_request(
        self, scopes: Any, url: str, **options: Any
    ) -> TServiceConnectorResponse:
        options["case_insensitive_headers"] = True
        try:
            reply = super().make_service_request(scopes, url, **options)
        except LtiServiceException as error:
            if error.response.status_code != 401:
                raise
            self.forget_tokens()
            reply = super().make_service_request(scopes, url, **options)
        links = requests.utils.parse_header_links(reply["headers"].get("link", ""))
        following = next((each["url"] for each in links if each.get("rel") == "next"), None)
        reply["next_page_url"] = following and urljoin(url, following)
        self._pages += bool(following)
        if self._pages > MOST_PAGES:
            raise PlatformError(f"The platform's list is over the limit of {MOST_PAGES} pages.")
        return reply

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        token, until_s = _TOKENS.get((*self._owner, scope_key), ("", 0))
        return token if until_s > time.monotonic() else None

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        _TOKENS[*self._owner, scope_key] = (access_token, time.monotonic() + float(expires_in) - 30)


@contextmanager
def explaining_failures() -> Iterator[None]:
    """Whatever goes wrong in an exchange with a platform is raised as a PlatformError."""
    try:
        yield
    except LtiServiceException as error:
        status, said = error.response.status_code, tidy(error.response.text[:2000], 300)
        raise PlatformError(
            f"The platform answered with the status {status}. {said}".strip(),
            is_passing=status in (408, 429) or status >= 500,
            wait_s=_asked_wait_s(error.response.headers.get("Retry-After", "")),
        ) from None
    except (json.JSONDecodeError, msgspec.MsgspecError) as error:
        raise PlatformError(f"The platform's reply cannot be read: {error}") from None
    except requests.exceptions.SSLError:
        raise PlatformError("The platform's certificate is not trusted.", is_passing=True) from None
    except (requests.RequestException, urllib3.exceptions.HTTPError):
        raise PlatformError("The platform did not answer.", is_passing=True) from None
    # The library trusts a reply to have the shape that LTI gives it.
    except (LtiException, LookupError, TypeError, ValueError, AttributeError) as error:
        raise PlatformError(
            f"The platform's reply is not as LTI says: {tidy(error, 200)}"
        ) from None


@contextmanager
def noting(platform: Platform, about: Finding.About) -> Iterator[None]:
    """As `explaining_failures`, and the owner's page shows how it went."""
    try:
        with explaining_failures():
            yield
    except PlatformError as error:
        note(platform, about, str(error))
        raise
    note(platform, about)


def note(platform: Platform, about: Finding.About, problem: str = "") -> None:
    platform.findings.update_or_create(about=about, defaults={"problem": problem})


def _asked_wait_s(header: str) -> float:
    if header.isascii() and header.isdigit():
        return float(header[:9])
    with suppress(ValueError, TypeError):
        return max((parsedate_to_datetime(header) - timezone.now()).total_seconds(), 0)
    return 0
