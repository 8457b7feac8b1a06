"""Bytes to text, in whatever encoding a file was saved."""

import codecs
import re
import unicodedata
from dataclasses import dataclass

import charset_normalizer

from simulators.kernel.errors import InputError

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
NOT_TEXT = re.compile(rb"[\x00-\x08\x0e-\x19]")
# Western European text has accented letters here and there; other alphabets have whole words.
FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}")


@dataclass(frozen=True)
class Text:
    content: str
    # Set when the file does not mark its encoding, so that one had to be chosen.
    warning: str | None = None


def decode(data: bytes) -> Text:
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), _wide_encoding(data))
    if encoding is None and NOT_TEXT.search(data):
        raise InputError("This is not a text file.")
    try:
        return Text(_tidied(data.decode(encoding or "utf-8")))
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"The file is {encoding.upper()}, but is damaged at byte {error.start}."
            ) from None
    encoding = _legacy_encoding(data)
    return Text(
        _tidied(data.decode(encoding, errors="replace")),
        f"The file is not UTF-8, and was read as {encoding}. "
        "If any letters look wrong, save it as UTF-8.",
    )


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 with no byte-order mark shows itself by a zero in every other byte."""
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    return None


def _legacy_encoding(data: bytes) -> str:
    guess = charset_normalizer.from_bytes(data).best() if FOREIGN_WORD.search(data) else None
    return guess.encoding if guess else "windows-1252"


def _tidied(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\x00", "")
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
