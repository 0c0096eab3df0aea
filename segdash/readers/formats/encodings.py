"""Text in any common encoding, as UTF-8."""

import codecs
import re

import pyarrow as pa

from segdash.errors import InputError
from segdash.readers.formats.code_pages import NAMES, guess_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DEFAULT_LABELS = ("utf-8", "utf-16", "iso8859-1", "cp1252")
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]")


def to_utf8(data: bytes, source: str, encoding: str | None) -> tuple[bytes, tuple[str, ...]]:
    """The text as UTF-8 without a mark, and a note if its encoding had to be guessed."""
    notes: tuple[str, ...] = ()
    if encoding := encoding or _wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except (LookupError, ValueError) as error:
            raise InputError(
                f"{source} cannot be read as {encoding} text. Give --encoding the one that it "
                "was saved in, such as utf-8 or cp1252, or save it again as CSV."
            ) from error
    elif not data.isascii():
        data, notes = _guessed(data)
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    if len(_CONTROLS.findall(data[:4096].rstrip(b"\0"))) > len(data[:4096]) / 50:
        raise InputError(
            f"{source} is not a table in a format that segdash reads. Save it as CSV or xlsx."
        )
    return data.replace(b"\0", b""), notes


def declared_encoding(data: bytes, label: str) -> str | None:
    """The encoding that a file's own `label` names, if the label is to be believed.

    Programs write UTF-8 or Latin-1 there by default, whatever the text, so those tell nothing.
    """
    try:
        name = codecs.lookup(re.sub(r"^(?:ansi|oem)? ?(?=\d{3,4}$)", "cp", label.lower())).name
        data.decode(name)
    except (LookupError, ValueError):
        return None
    return None if name in _DEFAULT_LABELS or _is_utf8(data) else name


def _is_utf8(data: bytes) -> bool:
    try:
        pa.array([data], pa.large_binary()).cast(pa.large_string())
    except pa.ArrowInvalid:
        return False
    return True


def _guessed(data: bytes) -> tuple[bytes, tuple[str, ...]]:
    if _is_utf8(data):
        return data, ()
    text = data.decode(errors="replace")
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    accents = len(text) - len(text.encode("ascii", "ignore")) - faults
    marked = data.startswith(codecs.BOM_UTF8)
    # Many pairs of bytes in an East Asian code page happen to be UTF-8 as well.
    if not marked and accents < 4 * faults and (page := guess_code_page(data)):
        text = data.decode(page, "replace")
        word = re.search(r"[A-Za-z]{0,20}[^\W\x00-\x7f]\w{1,19}", text)
        guess = f"{NAMES[page]} ({page})" + (f', as in "{word[0]}"' if word else "")
    elif marked or accents > faults:
        text, guess = _mended(data), "UTF-8 with some Windows-1252"
    else:
        text, guess = data.decode("cp1252", "replace"), "Windows-1252"
    return text.encode(), (f"Read the text as {guess}. If names look wrong, give --encoding.",)


def _mended(data: bytes) -> str:
    """UTF-8 into which someone has pasted a few letters from a Windows program."""
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return data.decode(errors="surrogateescape").translate(strays)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    top = data[:2000]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if top[offset::2].count(0) > len(top) / 4 > 4 * top[1 - offset :: 2].count(0):
            return encoding
    return None
