"""What groups and indices are called on screen."""

import re

from segdash.panels import Kind, Panel
from segdash.panels.labels import SCHOOL_LEVELS, school_level
from segdash.panels.panel import RACE_GROUPS
from segdash.wording.numbers import counted, spelled

INDEX_NAMES = {
    "dissimilarity": "Dissimilarity",
    "clotfelter": "Clotfelter’s index",
    "exposure": "Exposure",
    "isolation": "Isolation",
    "theil": "Theil’s H",
}


def group_name(group: str) -> str:
    """A group as an adjective: white, Black, low-income, or Black and Hispanic."""
    proper = ("black", "hispanic", "asian", "asian and other")
    parts = group.replace("_", "-").split("+")
    return " and ".join(part.capitalize() if part in proper else part for part in parts)


def pair_name(groups: tuple[str, str], joint: str = "and") -> str:
    """Such as "Black and white", "Hispanic and all other" or, where a group has two parts, "Black
    and Hispanic with white and Asian". The group whose share is shown comes first.
    """
    first, second = ("all other" if group == "other" else group_name(group) for group in groups)
    return f"{second} {'with' if '+' in ''.join(groups) else joint} {first}"


def is_everyone(panel: Panel) -> bool:
    """Whether nobody is outside the two groups."""
    return "other" in panel.groups or set(panel.groups) == set(RACE_GROUPS)


def pair_people(panel: Panel, joint: str = "and") -> str:
    """Those whom the two groups count: "students", or else such as "Black and white students"."""
    *names, last = map(group_name, "+".join(panel.groups[::-1]).split("+"))
    whole = people(panel.kind)
    return whole if is_everyone(panel) else f"{', '.join(names)} {joint} {last} {whole}"


def head_count(count: float, panel: Panel) -> str:
    """Such as "258 Hispanic and white students", so that no one takes a pair for everyone."""
    return counted(round(count), pair_people(panel, "or" if round(count) == 1 else "and")[:-1])


def who_is_counted(panel: Panel) -> str:
    """Nothing, where the two groups are everyone."""
    return "" if is_everyone(panel) else f"Only {pair_people(panel)} are counted here."


def unit_size(panel: Panel, year: int, unit: str) -> tuple[str, str]:
    """Such as "1,840 students", and then nothing or ", 920 of them Black or white"."""
    at = panel.period(year), panel.position(unit)
    size = counted(round(panel.everyone[at]), people(panel.kind)[:-1])
    if is_everyone(panel):
        return size, ""
    return size, f", {panel.totals[at]:,.0f} of them {pair_people(panel, 'or').rpartition(' ')[0]}"


def group_names(panel: Panel) -> tuple[str, str]:
    """The two groups as adjectives: white and minority, or non-Black and Black."""
    first, second = map(group_name, panel.groups)
    if first == "other" and "+" not in panel.groups[1]:
        first = "higher-income" if second == "low-income" else f"non-{second}"
    return first, second


def in_its_groups(text: str, panel: Panel) -> str:
    """A paper's description of its method, with the panel's groups for white and minority."""
    names = dict(zip(RACE_GROUPS, group_names(panel), strict=True))
    return re.sub(r"\b(white|minority)\b", lambda found: names[found[0]], text)


def level_words(label: str) -> str:
    """What kind of school a file's label for its level means."""
    level = school_level(label)
    if level in SCHOOL_LEVELS:
        return f"{level.capitalize()} school"
    return "School" if level in ("", "other") else label


def schools_of_level(level: str) -> str:
    """Such as "high schools", for one of `SCHOOL_LEVELS` or any other."""
    return f"{level} schools" if level in SCHOOL_LEVELS else "schools of this kind"


def share_meaning(panel: Panel) -> str:
    """The definition of the share that every chart shows."""
    if panel.groups == RACE_GROUPS:
        return (
            f"The minority share is the part of {people(panel.kind)} who are Hispanic or of any "
            "race other than white."
        )
    among = "all {}" if is_everyone(panel) else "{} alone"
    return f"The {group_names(panel)[1]} share is counted among {among.format(pair_people(panel))}."


def three_group_name(group: str) -> str:
    """With three groups, the paper's "white" holds everyone who is neither Black nor Hispanic."""
    return "white, Asian and other" if group == "white" else group_name(group)


def past_word(panel: Panel) -> str:
    """The origin of the earlier years, which for the demo city is no observation."""
    return "made-up past" if panel.provenance.simulated else "observed"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def people(kind: Kind) -> str:
    return "students" if kind == "schools" else "residents"


def periods(count: int, kind: Kind) -> str:
    """Such as "six years" or "one census"."""
    noun = ("year", "years") if kind == "schools" else ("census", "censuses")
    return f"{spelled(count)} {noun[count != 1]}"
