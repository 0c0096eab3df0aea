"""Years as offices write them. A school year is named by its fall term."""

import re
from dataclasses import dataclass
from enum import IntEnum

FIRST_YEAR, LAST_YEAR = 1900, 2099


class Clarity(IntEnum):
    """How surely a spelling names a school year: 2015-16 does, while 2016 may mean its spring."""

    DATE = 1
    BARE = 2
    SCHOOL_YEAR = 3


@dataclass(frozen=True)
class Mention:
    """A year, and the span of the text that names it."""

    year: int
    clarity: Clarity
    start: int
    end: int


_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_YEAR, _DASH = r"(?:19|20)\d\d", r"\s?[-\u2010-\u2015−/_ ]\s?"
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_SPELLINGS = re.compile(
    rf"""(?<!\d)(?:
      (?P<iso>{_YEAR})[-/.](?P<iso_month>[01]?\d)[-/.][0-3]?\d(?:[T\ ][\d:.]+Z?)?
    | (?P<month>[0-3]?\d)[-/.](?P<day>[0-3]?\d)[-/.](?P<dated>{_YEAR})(?:\ [\d:]+(?:\ [ap]m)?)?
    | (?P<stamp>{_YEAR})(?P<stamp_month>0[1-9]|1[0-2])[0-3]\d
    | (?:(?<![a-z])(?:sy|fy|ay)[-_ ]?)?
      (?:(?P<first>{_YEAR})(?:{_DASH})?(?P<second>{_YEAR}|\d\d)
        | (?P<short>\d\d)(?P<dash>\ ?[-–/_]\ ?)?(?P<next>\d\d))
    | (?<![a-z])(?:fy|sy|fiscal(?:\ year)?|spring)[-_ ']*(?P<ending>\d\d)
    )(?!\d)""",
    re.IGNORECASE | re.VERBOSE,
)
# January 1 is how software writes a bare year as a date: no office counts students on that day.
_NEW_YEAR = re.compile(r"(\d{4})-01-01|0?1/0?1/(\d{4})")
_BEFORE_A_YEAR = re.compile(
    rf"(?<![a-z])(?:(?P<ends>fy|sy|fiscal(?: year)?|spring|year end(?:ing|ed))|fall|autumn"
    rf"|(?P<month>{_MONTH})(?: \d\d?\w?\w?,?)?)[-_ ']*$",
    re.IGNORECASE,
)


def mentions(text: str) -> list[Mention]:
    """Every year that a cell, heading, title or file name speaks of."""
    found = []
    for match in _SPELLINGS.finditer(text[:500]):
        found += [year for year in _read(match) if FIRST_YEAR <= year.year <= LAST_YEAR]
    return found


def year_of(cell: str, ends: bool = False) -> int | None:
    """The one year in a cell. With `ends`, a bare 2016 is the school year that ends in 2016."""
    found = mentions(re.sub(r"^(\d)[,. ](\d{3})$|^(\d+)[.,]0+$", r"\1\2\3", cell))
    if len({mention.year for mention in found}) != 1:
        return None
    return found[0].year - (ends and found[0].clarity == Clarity.BARE)


def full_year(digits: str) -> int:
    """2016 for "16", and 1998 for "98"."""
    return int(digits) + (2000 if int(digits) < 60 else 1900)


def _read(match: re.Match[str]) -> list[Mention]:
    def mention(year: int, clarity: Clarity = Clarity.SCHOOL_YEAR) -> list[Mention]:
        return [Mention(year, clarity, *match.span())]

    if new_year := _NEW_YEAR.match(match[0]):
        return mention(int(new_year[1] or new_year[2]), Clarity.BARE)
    if dated := match["iso"] or match["stamp"]:
        month = int(match["iso_month"] or match["stamp_month"])
        return mention(_school_year(int(dated), month), Clarity.DATE)
    if match["dated"]:
        month = int(match["month"] if int(match["month"]) <= 12 else match["day"])
        return mention(_school_year(int(match["dated"]), month), Clarity.DATE)
    if match["ending"]:
        return mention(full_year(match["ending"]) - 1)
    if match["first"]:
        first, second = int(match["first"]), match["second"]
        if (int(second) - first) % (100 if len(second) == 2 else 10_000) == 1:
            return mention(first)
        last = int(second) if len(second) == 4 else first // 100 * 100 + int(second)
        ends = mention(last, Clarity.BARE) if last > first else []
        return mention(first, Clarity.BARE) + ends
    return _four_digits(match)


def _four_digits(match: re.Match[str]) -> list[Mention]:
    """2016, 15-16 or 1516; FY2016, Fall 2015 or October 1, 2015."""
    digits = match["short"] + match["next"]
    consecutive = (int(match["next"]) - int(match["short"])) % 100 == 1
    is_year = not match["dash"] and digits[:2] in ("19", "20")
    prefixed = match[0][0].isalpha()
    if consecutive and (not is_year or (prefixed and digits == "1920")):
        return [Mention(full_year(match["short"]), Clarity.SCHOOL_YEAR, *match.span())]
    if not is_year:
        return []
    year, lead = int(digits), _BEFORE_A_YEAR.search(match.string[: match.start("short")])
    if not lead:
        return [Mention(year, Clarity.BARE, *match.span())]
    if lead["month"]:
        month = _MONTHS.index(lead["month"][:3].lower()) + 1
        return [Mention(_school_year(year, month), Clarity.DATE, lead.start(), match.end())]
    return [Mention(year - bool(lead["ends"]), Clarity.SCHOOL_YEAR, lead.start(), match.end())]


def _school_year(year: int, month: int) -> int:
    return year - (month < 7)
