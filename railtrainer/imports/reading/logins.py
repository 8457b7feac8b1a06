"""What a login may be made of, in any script."""

import re
import unicodedata

# To Python, `\w` leaves out vowel signs and other marks. Persian and Sinhala also need joiners.
_MARKS = "".join(c for c in map(chr, range(0x300, 0x1F000)) if unicodedata.category(c)[0] == "M")
WORD = re.compile(rf"\w[\w{_MARKS}\u200c\u200d]*")
LOGIN = re.compile(rf"[\w.@+-][\w.@+\-{_MARKS}\u200c\u200d]*")
