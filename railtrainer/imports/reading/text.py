"""Bytes to text, in whatever encoding a file was saved."""

import codecs
import re
import unicodedata
from dataclasses import dataclass

from railtrainer.imports.reading.encodings import ENCODINGS, checked_encoding, guess_encoding
from railtrainer.imports.reading.mapping import FileMapping
from simulators.kernel.errors import InputError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
# Text pasted from a terminal brings its colours with it.
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
UNDECODED = re.compile("[\udc80-\udcff]")


@dataclass(frozen=True)
class Text:
    content: str
    # Set when the file does not mark its encoding, so that one had to be chosen.
    warning: str | None = None
    encoding: str = "utf-8"


def decode(data: bytes, encoding: str | None = None) -> Text:
    """`encoding` is the user's own choice. Without it, the file's content decides."""
    if encoding:
        return _as_chosen(data, checked_encoding(encoding))
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), _wide_encoding(data))
    if encoding is None and _is_binary(data):
        raise InputError("This is not a text file.")
    try:
        return Text(_tidied(data.decode(encoding or "utf-8")), None, encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding and encoding != "utf-8":
            raise InputError(
                f"The file is {encoding.upper()}, but is damaged at byte {error.start}."
            ) from None
        line = data.count(b"\n", 0, error.start) + 1
    partly = data.decode("utf-8", errors="surrogateescape")
    strays = len(UNDECODED.findall(partly))
    if encoding or len(partly) - len(partly.encode("ascii", errors="ignore")) >= 3 * strays:
        return Text(
            _tidied(UNDECODED.sub(_as_windows, partly)),
            f"The file is UTF-8, but line {line} has a byte that is not. Check the letters there.",
        )
    encoding = guess_encoding(data)
    content = _tidied(data.decode(encoding, errors="replace"))
    sample = unusual_word(content)
    return Text(
        content,
        f"The file is not UTF-8. It was read as {encoding} ({ENCODINGS[encoding]}), which is a "
        f"guess{f' that gives “{sample}”' if sample else ''}. "
        "If any letters look wrong, choose another encoding or save the file as UTF-8.",
        encoding,
    )


def unusual_word(content: str) -> str:
    """The first word with a letter that is not ASCII, which shows if an encoding is right."""
    found = re.search(r"[^\x00-\x7f]", content)
    near = content[max(found.start() - 12, 0) : found.end() + 12] if found else ""
    word = re.search(r"\w*[^\x00-\x7f][\w\x80-\U0010ffff]*", near)
    return word[0] if word else ""


def _as_chosen(data: bytes, encoding: str) -> Text:
    try:
        content = data.decode(encoding)
        content.encode()
    except UnicodeError:
        raise InputError(
            f"The file has bytes that are not {encoding}. Choose another encoding."
        ) from None
    return Text(_tidied(content), None, encoding)


def _is_binary(data: bytes) -> bool:
    """A database's export may leave a control character in a cell, or pad the end with zeros."""
    start = data.rstrip(b"\x00")[:100_000]
    return len(CONTROL.findall(start)) > max(len(start) / 50, 2) or bool(data and not start)


def _as_windows(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("windows-1252", "replace")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 with no byte-order mark shows itself by a zero in every other byte."""
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    return None


def _tidied(text: str) -> str:
    text = COLOUR_CODE.sub("", text.lstrip("\ufeff").replace("\x00", "").rstrip("\x1a"))
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))


def decode_mapped(data: bytes, mapping: FileMapping | None) -> Text:
    """As `decode`, with the user's choice of encoding, and a note of the others on offer."""
    if mapping is None:
        return decode(data)
    start = next(iter(re.finditer(rb"[\x80-\xff]", data)), None)
    line = data[data.rfind(b"\n", 0, start.start()) + 1 :][:2000] if start else b""
    mapping.found.encodings = {
        name: unusual_word(line.decode(name, "replace")) if name != "utf-16" else ""
        for name in ENCODINGS
    }
    text = decode(data, mapping.choices.encoding)
    mapping.found.encoding = text.encoding
    return text
