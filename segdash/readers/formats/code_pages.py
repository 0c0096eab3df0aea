"""Guesses the code page of text that is not Unicode, when it is not Western European."""

import re
from contextlib import suppress

SCRIPTS = {
    "cp1251": "Cyrillic",
    "koi8-u": "Cyrillic",
    "cp866": "Cyrillic",
    "mac-cyrillic": "Cyrillic",
    "iso8859-5": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "gb18030": "Simplified Chinese",
    "big5hkscs": "Traditional Chinese",
    "cp932": "Japanese",
    "euc-jp": "Japanese",
    "cp949": "Korean",
}
"""The code pages that are tried. Of two that fit equally well, the first is taken."""

CENTRAL = "cp1250"
NAMES = {**SCRIPTS, CENTRAL: "Central European"}

_HIGH = re.compile(rb"[\x80-\xff]")
# The second byte of an East Asian character may be any from "@" up.
_WORD = re.compile(rb"[\x40-\xff]+")
# In Windows-1252 these are no-break spaces, with which the Census Bureau indents its labels.
_INDENT = re.compile(rb"\xa0{2,}")
# Polish and Slovak letters that Windows-1252 would show as signs, such as £ and ³, within a word.
_CENTRAL_LETTER = re.compile(rb"[\xa3\xa5\xaf\xb3\xb9\xbc\xbe][A-Za-z\xc0-\xff]|[a-z]\xbf[a-z]")
_STRETCHES, _STRETCH_BYTES, _WORDS = 50, 2**12, 500


def guess_code_page(data: bytes) -> str | None:
    """One of `NAMES`, or None for Western European letters."""
    words = _sampled_words(data)
    odd = [word for word in words if word.decode(errors="ignore").encode() != word]
    if _is_central(odd):
        return CENTRAL
    if _high_bytes(*filter(_is_other_script, odd)) <= _high_bytes(*odd) / 2:
        return None
    # Among the digits and commas of a whole table, a few names would count for nothing.
    sample = b" ".join(words)
    fits = {page: _fit(sample, page) for page in SCRIPTS}
    best = max(fits, key=fits.__getitem__)
    return best if fits[best] else None


def _sampled_words(data: bytes) -> list[bytes]:
    """The first distinct words that are not ASCII, wherever in the file they are."""
    words: dict[bytes, None] = {}
    end = 0
    for _ in range(_STRETCHES):
        if not (found := _HIGH.search(data, end)):
            break
        end = found.start() + _STRETCH_BYTES
        stretch = _WORD.findall(data, found.start(), end)
        if rest := _WORD.match(data, end):
            # Cut in two, a word might end in half a character.
            end, stretch = rest.end(), stretch[:-1]
        words |= dict.fromkeys(word for word in stretch if not word.isascii())
    return list(words)[:_WORDS]


def _high_bytes(*words: bytes) -> int:
    return len(_HIGH.findall(b"".join(words)))


def _is_central(words: list[bytes]) -> bool:
    """Łódź is mostly accents, but a word of another script has no plain Latin letter among them."""
    latin = [
        word
        for word in words
        if re.search(rb"[a-z]", word, re.IGNORECASE) and word.decode(CENTRAL, "replace").isalpha()
    ]
    signs = sum(bool(_CENTRAL_LETTER.search(word)) for word in latin)
    return signs > len(words) / 10 and _high_bytes(*latin) > 0.8 * _high_bytes(*words)


def _is_other_script(word: bytes) -> bool:
    """Accents are scattered through a word, where another script fills it."""
    word = _INDENT.sub(b"", word)
    letters = any(each.isalpha() for each in word.decode("cp1252", "ignore"))
    return letters and _high_bytes(word) >= max(3, len(word) / 2)


def _fit(sample: bytes, page: str) -> float:
    """How like its language the sample is in this code page; 0 if it cannot be in it."""
    import chardet

    with suppress(UnicodeError):
        # chardet knows running text, and takes names in capitals for another code page.
        lowered = sample.decode(page).lower().encode(page, "ignore")
        found = chardet.detect(
            lowered, include_encodings=[page, "ascii"], no_match_encoding="ascii"
        )
        return 0 if found["encoding"] == "ascii" else found["confidence"]
    return 0
