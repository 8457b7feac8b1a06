"""The encodings that a user can choose, and the guess for a file that does not name its own."""

import codecs
import re

import chardet

from simulators.kernel.errors import InputError, one_of

WESTERN = "windows-1252"
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    WESTERN: "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "mac-roman": "Western European, from an old Mac",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
LATIN = (WESTERN, "cp1250", "cp1254", "cp1257")
# What Windows saves other alphabets in.
CODE_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950")
# The library knows these two by other names.
LIBRARY_NAMES = {"gbk": "gb18030", "cp950": "big5"}
# Text in Latin letters has accented ones here and there; other alphabets have whole words.
FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}")
# In Japanese and traditional Chinese, the second byte of a character may be an ASCII letter.
TWO_BYTE_WORD = re.compile(rb"([\x81-\xfe].){2,}")
# Mac Roman keeps its small accented letters where Windows has capitals, symbols or nothing.
MAC_LETTER = re.compile(rb"[a-z][\x87-\x8a\x8d-\x90\x9d\x9f]|[A-Z][\x87-\x90\x9d\x9f][a-z]")
LATIN_NEIGHBOUR = re.compile(rb"[a-z]{2}[\x80-\xff]|[\x80-\xff][a-z]{2}")
WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
# A few names fit several languages, so the most usual encoding is left only for a clear reason.
CLEARLY_BETTER = 2


def checked_encoding(name: str) -> str:
    """Any name that Python knows for an encoding of text."""
    try:
        b"a".decode(name, "ignore")
    except (LookupError, ValueError):
        raise InputError(
            f"There is no encoding {name!r:.40}. The usual ones are: {one_of(ENCODINGS)}."
        ) from None
    known = {codecs.lookup(each).name: each for each in ENCODINGS}
    return known.get(codecs.lookup(name).name, name)


def guess_encoding(data: bytes) -> str:
    """For a file that is not UTF-8. Only its words that are not ASCII are looked at."""
    start = next(iter(re.finditer(rb"[\x80-\xff]", data)), None)
    part = data[max(start.start() - 40, 0) if start else 0 :][:100_000]
    words = [word for word in WORD.findall(part) if not word.isascii()]
    is_latin = 2 * sum(bool(LATIN_NEIGHBOUR.search(word)) for word in words) >= len(words)
    is_foreign = FOREIGN_WORD.search(part) or any(map(TWO_BYTE_WORD.fullmatch, words))
    if is_foreign and not is_latin:
        sample = b" ".join(re.findall(rb"[\x40-\xff]*[\x80-\xff][\x40-\xff]*", part)[:2000])
        scores = _scores(sample, CODE_PAGES)
        return max(scores, key=scores.__getitem__, default=WESTERN)
    if MAC_LETTER.search(data) and not re.search(rb"[\xe0-\xff]", data):
        return "mac-roman"
    sample = b" ".join(words[:2000])
    scores = _scores(sample, LATIN)
    best = max(scores, key=scores.__getitem__, default=WESTERN)
    pairs = zip(sample.decode(WESTERN, "replace"), sample.decode(best, "replace"), strict=True)
    # The library takes Spanish names for Polish or Hungarian ones.
    in_doubt = {western for western, other in pairs if western != other} - {"ñ"}
    is_clear = in_doubt and scores[best] >= CLEARLY_BETTER * scores.get(WESTERN, 0)
    return best if is_clear else WESTERN


def _scores(sample: bytes, names: tuple[str, ...]) -> dict[str, float]:
    ours = {codecs.lookup(LIBRARY_NAMES.get(name, name)).name: name for name in names}
    found = chardet.detect_all(sample, ignore_threshold=True, include_encodings=list(ours))
    named = ((codecs.lookup(f["encoding"]).name, f["confidence"]) for f in found if f["encoding"])
    return {ours[name]: confidence for name, confidence in named if name in ours}
