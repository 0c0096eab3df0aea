"""A stored dataset's name, which is safe as a folder, in a link and in a command."""

import hashlib
import re
import unicodedata

DEMO = "demo"
"""The simulated city's name, which no stored dataset may take."""

_LONGEST = 60
_NAME = re.compile(r"[a-z0-9][a-z0-9_-]{0,79}")
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


def is_name(text: str) -> bool:
    return bool(_NAME.fullmatch(text)) and not _WINDOWS_DEVICE.fullmatch(text)


def name_for(title: str) -> str:
    """The name under which any title is stored: "Doña Ana, NM" gives "dona-ana-nm"."""
    if is_name(title):
        return title
    letters = unicodedata.normalize("NFKD", title.casefold())
    letters = "".join(letter for letter in letters if not unicodedata.combining(letter))
    name = re.sub(r"[^a-z0-9_]+", "-", letters).strip("-_")
    foreign = any(letter.isalnum() and not letter.isascii() for letter in letters)
    if is_name(name) and len(name) <= _LONGEST and not foreign:
        return name
    # Too much of the title was lost to tell it from another, so a digest stands in for the rest.
    digest = hashlib.sha256(letters.encode(errors="replace")).hexdigest()[:6]
    return f"{name[:_LONGEST].rstrip('-') or 'dataset'}-{digest}"
