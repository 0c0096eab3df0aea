"""Rewords a message for the Data page, which has a menu or a box where a command has a flag."""

import re
from collections.abc import Callable

from segdash.readers import ROLES

LABELS = {
    "kind": "The rows are",
    "sheet": "Sheet",
    "year": "Year",
    "decimal": "Decimal mark",
    "encoding": "Text encoding",
    "missing": "Marks for missing",
    "keep": "Read the rows whose…",
    "drop": "Leave out rows",
    "groups": "Groups to compare",
    "county": "County",
    "metro": "Metro",
    "district": "District",
    "level": "Level",
    "spring-years": "A bare year is the spring",
    "skip-bad-rows": "Leave out faulty rows",
    "save-mapping": "Save this mapping",
    "replace": "Replace",
    "homes-count": "The homes count",
    "homes-year": "Year of the homes",
    "match": "The school of zone…",
}
"""The label of the control that does what each flag does."""

_TICKED = ("spring-years", "skip-bad-rows", "replace")
_COLUMN_MENUS = "the menus under the columns’ headings"
# A flag's value is in quotes, or is a pair, a placeholder in capitals or a decimal mark.
_VALUE = r"""(?:[ =]"[^"]*"| \w+[=,][\w+]*\w| [A-Z]{4,}\b| [.,](?= for|$))?"""
_FLAG = rf"--(?:{'|'.join([*LABELS, 'column', 'code'])})(?![\w-]){_VALUE}"
_FLAGS = rf"{_FLAG}(?:(?: or| and)? (?:{_FLAG}|\"\w+=[^\"]*\"))*"
_ANY_FLAG = re.compile(r" --[a-z]")


def without_flags(message: str) -> str:
    """The message without command-line flags. Each pattern is one phrasing of a remedy."""
    for pattern, reword in (
        (rf"(?<=--column), as in ({_FLAG})", lambda _: ""),
        (rf"\bGive ({_FLAG})(?= one| two| the )", lambda flag: f"Set {_control(flag)} to"),
        (rf"\bLeave out ({_FLAG})", lambda flag: f"Clear {_control(flag)}"),
        (rf"(?:,? as in| with| by) ({_FLAGS})", _where),
        (rf"\b([Gg]ive|[Pp]ass|[Aa]dd|or else|or) ({_FLAGS})", _command),
        (rf"(?<![\w\"“-])({_FLAG})", _control),
    ):
        message = _reworded(message, pattern, reword)
    # A remedy that the page has no control for is no help there.
    sentences = re.split(r"(?<=[.?]) (?=[A-Z])", message)
    return " ".join([sentences[0], *(each for each in sentences[1:] if not _ANY_FLAG.search(each))])


def _reworded(message: str, pattern: str, reword: Callable[..., str]) -> str:
    return re.sub(pattern, lambda found: reword(*found.groups()), message)


def _parts(flag: str) -> tuple[str, str]:
    name, value = re.split(r"[ =]|$", flag.removeprefix("--"), maxsplit=1)
    return name, value.strip('"')


def _control(flag: str) -> str:
    name, _ = _parts(flag)
    return f"“{LABELS[name]}”" if name in LABELS else _COLUMN_MENUS


def _where(flags: str) -> str:
    name, _ = _parts(flags)
    if name in ("code", "keep"):
        return " in the menus below"
    return f" {'with' if name in LABELS else 'in'} {_control(flags)}"


def _command(verb: str, flags: str) -> str:
    words = " or ".join(dict.fromkeys(map(_action, re.findall(_FLAG, flags))))
    if verb.startswith("or"):
        return f"{verb} {words}"
    return words[0].upper() + words[1:] if verb[0].isupper() else words


def _action(flag: str) -> str:
    name, value = _parts(flag)
    role, _, subject = value.partition("=")
    if name in ("column", "code") and subject:
        subject = "that column" if subject == "HEADING" else f"“{subject}”"
        return f"set {subject} to “{ROLES.get(role, role)}”"
    if name in _TICKED:
        return f"check {_control(flag)}"
    if name == "decimal":
        return f"choose the {'point' if value.startswith('.') else 'comma'} under {_control(flag)}"
    return f"enter {value} under {_control(flag)}" if value else f"set {_control(flag)}"
