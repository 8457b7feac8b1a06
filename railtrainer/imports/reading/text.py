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
CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
# Text pasted from a terminal brings its colours with it.
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
UNDECODED = re.compile("[\udc80-\udcff]")
# Western European text has accented letters here and there; other alphabets have whole words.
FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}")
# What Windows saves text in, outside western Europe.
CODE_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950")
# A table has too few words for the library to be sure of, so these plain signs come first.
WORD_SHAPES = (
    # Hangul alone.
    ("cp949", re.compile(rb"(?:(?:[\xb0-\xc8][\xa1-\xfe])++ )++")),
    # Cyrillic words, some with a capital, and none ending as Greek names do.
    (
        "cp1251",
        re.compile(
            rb"(?=.*[\xc0-\xdf])(?:[\xa8\xc0-\xdf]?[\xb8\xe0-\xff]*+(?<![\xe7\xef]\xf2) )++"
        ),
    ),
    # The common Chinese characters alone.
    ("gbk", re.compile(rb"(?:(?:[\xa1-\xa3\xb0-\xd7][\xa1-\xfe])++ )++")),
)
# Mac Roman keeps its small accented letters where Windows has capitals, symbols or nothing.
MAC_LETTER = re.compile(rb"[a-z][\x87-\x8a\x8d-\x90\x9d\x9f]|[A-Z][\x87-\x90\x9d\x9f][a-z]")


@dataclass(frozen=True)
class Text:
    content: str
    # Set when the file does not mark its encoding, so that one had to be chosen.
    warning: str | None = None


def decode(data: bytes) -> Text:
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), _wide_encoding(data))
    if encoding is None and _is_binary(data):
        raise InputError("This is not a text file.")
    try:
        return Text(_tidied(data.decode(encoding or "utf-8")))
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
    encoding = _legacy_encoding(data)
    content = _tidied(data.decode(encoding, errors="replace"))
    sample = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", content)
    return Text(
        content,
        f"The file is not UTF-8, and was read as {encoding}"
        f"{f', which gives “{sample[0]}”' if sample else ''}. "
        "If any letters look wrong, save it as UTF-8.",
    )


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


def _legacy_encoding(data: bytes) -> str:
    if not FOREIGN_WORD.search(data):
        is_mac = MAC_LETTER.search(data) and not re.search(rb"[\xe0-\xff]", data)
        return "mac-roman" if is_mac else "windows-1252"
    words = b" ".join(re.findall(rb"[\x80-\xff]+", data[:100_000])) + b" "
    for encoding, shape in WORD_SHAPES:
        if shape.fullmatch(words):
            return encoding
    guess = charset_normalizer.from_bytes(data, cp_isolation=list(CODE_PAGES)).best()
    return guess.encoding if guess else "windows-1252"


def _tidied(text: str) -> str:
    text = COLOUR_CODE.sub("", text.lstrip("\ufeff").replace("\x00", "").rstrip("\x1a"))
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
