"""The British spellings of release 0.1, which keep working beside today's names."""

from collections.abc import Mapping
from operator import attrgetter
from typing import TypeVar

_Value = TypeVar("_Value")

_TODAY = {
    "colour": "color",
    "open_enrolment": "open_enrollment",
    "open-enrolment": "open-enrollment",
    "pupils_per_teacher": "students_per_teacher",
}
_RELEASED = {today: released for released, today in _TODAY.items()}


def todays(name: str) -> str:
    """Today's spelling of an argument, a link's key or a column's role."""
    return _TODAY.get(name, name)


def released(name: str) -> str:
    """The spelling for output that programs read, where there is room for only one."""
    return _RELEASED.get(name, name)


def respelled(values: Mapping[str, _Value]) -> dict[str, _Value]:
    """Of a key given in both spellings, the later wins."""
    return {todays(name): value for name, value in values.items()}


def alias(name: str) -> property:
    """A released attribute that is now called `name`."""
    return property(attrgetter(name), doc=f"Another spelling of `{name}`.")
