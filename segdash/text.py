"""Names from users' files, made fit to compare and to quote."""

import re
import unicodedata

_DIRECTION_MARKS = re.compile(r"[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")


def plain(name: str) -> str:
    """A name without its case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f'’.]", "", letters)))


def undirected(text: str) -> str:
    """Without the invisible marks that would reverse the sentence in which it is quoted."""
    return text if text.isascii() else _DIRECTION_MARKS.sub("", text)
