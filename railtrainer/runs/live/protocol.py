"""What a browser may send on a run's socket, and the limits on it. See docs/socket.md."""

from enum import IntEnum
from typing import Annotated, Any, Literal

import msgspec

from simulators.kernel.errors import InputError, convert, one_of

LARGEST_MESSAGE_CHARS = 16_000
# Past this, daphne drops the connection without reading on.
LARGEST_FRAME_BYTES = 1_000_000
DEEPEST_NESTING = 8
MESSAGES_PER_S = 30
MESSAGES_IN_A_BURST = 120
MOST_JOURNAL_ENTRIES = 20_000
MOST_SOCKETS_A_USER = 16
# A skip that comes sooner than this after another is the second half of a double click.
BETWEEN_SKIPS_S = 0.5
# A browser pings every 2 s. Time stops for one that has been silent for this long.
SILENCE_S = 6.0


class Close(IntEnum):
    FINISHED = 4000
    SUPERSEDED = 4001
    NOT_YOURS = 4004
    SILENT = 4008
    NOT_NOW = 4009
    TOO_FAST = 4029
    NOT_SAVED = 4050
    BROKEN = 4051


class ProtocolError(InputError):
    def __init__(self, code: str, message: str, seq: object = None) -> None:
        super().__init__(message)
        self.code = code
        self.seq = seq if isinstance(seq, int) and abs(seq) < 2**31 else None


class Message(msgspec.Struct, frozen=True, forbid_unknown_fields=True, tag_field="type"):
    pass


class Act(Message, frozen=True, tag="act"):
    seq: Annotated[int, msgspec.Meta(ge=1, lt=2**31)]
    action: dict[str, Any]


class Pace(Message, frozen=True, tag="pace"):
    paused: bool | None = None
    speed: Literal[1, 2, 4, 8] | None = None


class Skip(Message, frozen=True, tag="skip"):
    """Move time on to the next event."""


class Hint(Message, frozen=True, tag="hint"):
    pass


class Check(Message, frozen=True, tag="check"):
    """Ask whether there is any reason not to hand in yet."""


class HandIn(Message, frozen=True, tag="hand_in"):
    pass


class Seek(Message, frozen=True, tag="seek"):
    """Go to a moment of a replay, or step so many actions on or back from where it is."""

    at_ms: Annotated[int, msgspec.Meta(ge=0, lt=2**40)] | None = None
    step: Literal[-1, 1] | None = None


class Ping(Message, frozen=True, tag="ping"):
    pass


KINDS = {
    str(kind.__struct_config__.tag): kind
    for kind in (Act, Pace, Skip, Hint, Check, HandIn, Seek, Ping)
}


def read_message(text: str | None) -> Message:
    if text is None:
        raise ProtocolError("malformed", "Messages are JSON text, not binary.")
    if len(text) > LARGEST_MESSAGE_CHARS:
        raise ProtocolError(
            "too_large", f"A message may have {LARGEST_MESSAGE_CHARS:,} characters at most."
        )
    # PostgreSQL could not store the run's transcript with one in it.
    if "\\u0000" in text:
        raise ProtocolError("malformed", "A message may not contain a null character.")
    try:
        raw = msgspec.json.decode(text, type=dict[str, Any])
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise ProtocolError("malformed", f"The message is not a JSON object: {error}") from None
    seq, kind = raw.get("seq"), raw.get("type")
    could_be_deep = text.count("{") + text.count("[") > DEEPEST_NESTING
    if could_be_deep and _is_deeper(raw, DEEPEST_NESTING):
        raise ProtocolError("too_large", f"A message may nest {DEEPEST_NESTING} deep at most.", seq)
    if not isinstance(kind, str) or kind not in KINDS:
        raise ProtocolError("unknown", f"A message's `type` is one of: {one_of(KINDS)}.", seq)
    try:
        return convert(raw, KINDS[kind], "The message")
    except InputError as error:
        raise ProtocolError("malformed", str(error), seq) from None


def _is_deeper(node: object, levels: int) -> bool:
    if not isinstance(node, dict | list):
        return False
    children = node.values() if isinstance(node, dict) else node
    return levels == 0 or any(_is_deeper(child, levels - 1) for child in children)


class Allowance:
    """A token bucket for one socket's messages."""

    def __init__(self, now_s: float) -> None:
        self._tokens = float(MESSAGES_IN_A_BURST)
        self._at_s = now_s

    def spend(self, now_s: float) -> bool:
        earned = (now_s - self._at_s) * MESSAGES_PER_S
        self._tokens, self._at_s = min(self._tokens + earned, MESSAGES_IN_A_BURST) - 1, now_s
        return self._tokens >= 0
