"""What groups and indices are called on screen."""

from segdash.panels import Kind, Panel

INDEX_NAMES = {
    "dissimilarity": "Dissimilarity",
    "clotfelter": "Clotfelter’s index",
    "exposure": "Exposure",
    "isolation": "Isolation",
    "theil": "Theil’s H",
}


def group_name(group: str) -> str:
    """A group as an adjective: white, Black or low-income."""
    return (
        group.capitalize() if group in ("black", "hispanic", "asian") else group.replace("_", "-")
    )


def group_names(panel: Panel) -> tuple[str, str]:
    """The two groups as adjectives: white and minority, or other and low-income."""
    return group_name(panel.groups[0]), group_name(panel.groups[1])


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def people(kind: Kind) -> str:
    return "students" if kind == "schools" else "residents"


def periods(count: int, kind: Kind) -> str:
    """Such as "six years" or "one census"."""
    noun = ("year", "years") if kind == "schools" else ("census", "censuses")
    spelled = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return f"{spelled[count] if count < len(spelled) else count} {noun[count != 1]}"
