"""How much a request may send, and how slowly."""

import time
from http import HTTPStatus
from typing import ClassVar

from railtrainer.serving.refusals import refusal

LARGEST_REQUEST_BYTES = 101_000_000
# No form that is open to everyone comes near this.
SMALL_REQUEST_BYTES = 1_000_000
# For all the large requests that one process has in hand.
LARGE_REQUESTS_BYTES = 303_000_000
GRACE_S = 30
SLOWEST_BYTES_PER_S = 2000

TOO_LARGE = refusal(
    HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
    f"A request may be {LARGEST_REQUEST_BYTES // 10**6} MB at most.",
)
NOT_SIGNED_IN = refusal(
    HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
    f"A request may be {SMALL_REQUEST_BYTES // 10**6} MB at most until you have signed in.",
)
TOO_SLOW = refusal(
    HTTPStatus.REQUEST_TIMEOUT,
    f"The request arrived at less than {SLOWEST_BYTES_PER_S // 1000} kB a second, so it was "
    "stopped. Check your connection, and try again.",
)
NO_ROOM = refusal(
    HTTPStatus.SERVICE_UNAVAILABLE,
    "The server has no room for this upload just now. Try again in a moment.",
)


class BodyMeter:
    """Follows one request as it arrives. Each check gives the answer to refuse it with, if any."""

    _large_bytes: ClassVar[int] = 0

    def __init__(self) -> None:
        self._started_s = time.monotonic()
        self._has_session = False
        self._received = self._counted = 0

    def declared(self, length: int | None, *, has_session: bool) -> bytes | None:
        """The headers have come. A chunked body declares no length."""
        self._has_session = has_session
        return self._why_too_large(length or 0)

    def received(self, size: int) -> bytes | None:
        self._received += size
        if self._received <= SMALL_REQUEST_BYTES:
            return None
        BodyMeter._large_bytes += self._received - self._counted
        self._counted = self._received
        is_full = BodyMeter._large_bytes > LARGE_REQUESTS_BYTES
        return self._why_too_large(self._received) or (NO_ROOM if is_full else None)

    def why_too_slow(self) -> bytes | None:
        allowed_s = GRACE_S + self._received / SLOWEST_BYTES_PER_S
        return TOO_SLOW if time.monotonic() - self._started_s > allowed_s else None

    def release(self) -> None:
        """The request has been answered, or its client has gone."""
        BodyMeter._large_bytes -= self._counted
        self._counted = 0

    def _why_too_large(self, size: int) -> bytes | None:
        if size > LARGEST_REQUEST_BYTES:
            return TOO_LARGE
        return NOT_SIGNED_IN if size > SMALL_REQUEST_BYTES and not self._has_session else None
