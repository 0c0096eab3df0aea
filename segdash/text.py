"""One spelling for names that differ only in case, accents or punctuation."""

import re
import unicodedata


def plain(name: str) -> str:
    """A name without its case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f'’.]", "", letters)))
