"""Names from users' files, made fit to compare and to quote."""

import re
import unicodedata

_DIRECTION_MARKS = re.compile(r"[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_SHORT_FORMS = {
    "st": "saint", "ste": "sainte", "mt": "mount", "ft": "fort", "jr": "junior", "sr": "senior",
    "hs": "high school", "ms": "middle school", "es": "elementary school", "elem": "elementary",
    "jhs": "junior high school", "sch": "school", "acad": "academy", "hts": "heights",
}  # fmt: skip


def plain(name: str) -> str:
    """A name without its case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f'’.]", "", letters)))


def spelled_out(words: str) -> str:
    """Plain words without their short forms, so that "st louis" is "saint louis"."""
    return " ".join([_SHORT_FORMS.get(word, word) for word in words.split()])


def undirected(text: str) -> str:
    """Without the invisible marks that would reverse the sentence in which it is quoted."""
    return text if text.isascii() else _DIRECTION_MARKS.sub("", text)


def as_subject(name: str) -> str:
    """A name that ends by saying what it is near needs a comma before the sentence goes on."""
    return f"{name}," if ", near " in name else name
