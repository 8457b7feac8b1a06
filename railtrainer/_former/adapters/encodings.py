"""How the encoding of a table was once guessed. `imports/reading/encodings.py` now does that."""

import re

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
