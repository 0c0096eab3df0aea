"""Splits a heading into its words, and picks out the grade among them."""

import re

from segdash.text import plain

_BEFORE = "total|tot|percent|pct|num|pop|eth|race|nh|nonhispanic|nonhisp|female|male|f|m"
_AFTER = (
    "non?t?hispanic|non?t?hisp|nothl|nh|alone|females?|males?|total|tot|pop|count|cnt|est|e|m|f"
)
_GLUED = re.compile(
    rf"((?:{_BEFORE})*?)(white|wht|black|blk|hispanic|hisp|asian|total|population|pop)((?:{_AFTER})*)"
)
_GRADE = re.compile(
    r"\b(?:(?:grade|grd|gr|g) ?(?P<after>0?[1-9]|1[0-4]|pk|kg?|ug)"
    r"|(?P<before>[1-9]|1[0-2])(?:st|nd|rd|th)(?: grade)?"
    r"|(?P<named>pre ?k(?:indergarten|g)?|pk ?[34]?|preschool|tk|kindergarten|kinder|kg|kn|k"
    r"|ug|ungraded|ece|ec))\b"
)


def words_of(text: str) -> list[str]:
    spelled = text.replace("%", " percent ").replace("#", " number ").replace("+", " plus ")
    return plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", spelled)).split()


def unglued(text: str) -> str:
    """WHITENH as "white nh": what capitals would have shown, had they been kept."""

    def apart(word: str) -> list[str]:
        if not (match := _GLUED.fullmatch(word)):
            return [word]
        return [*re.findall(_BEFORE, match[1]), match[2], *re.findall(_AFTER, match[3])]

    return " ".join(part for word in words_of(text) for part in apart(word))


def split_grade(text: str) -> tuple[str, str]:
    """A heading without its grade, and that grade. "" if it names none, or several."""
    sentence = " ".join(words_of(text))
    found = list(_GRADE.finditer(sentence))
    if len(found) != 1:
        return text, ""
    grade = found[0]["after"] or found[0]["before"] or found[0]["named"]
    return _GRADE.sub(" ", sentence), grade.lstrip("0")
