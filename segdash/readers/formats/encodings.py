"""Text in any common encoding, as UTF-8."""

import codecs
import re

from segdash.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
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
        text = data.decode(errors="replace")
        if faults := text.count("\ufffd") - data.count("\ufffd".encode()):
            accents = len(text) - len(text.encode("ascii", "ignore")) - faults
            mostly_utf8 = accents > faults or data.startswith(codecs.BOM_UTF8)
            data = (_mended(data) if mostly_utf8 else data.decode("cp1252", "replace")).encode()
            guess = "UTF-8 with some Windows-1252" if mostly_utf8 else "Windows-1252"
            notes = (f"Read the text as {guess}. If names look wrong, give --encoding.",)
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    if len(_CONTROLS.findall(data[:4096].rstrip(b"\0"))) > len(data[:4096]) / 50:
        raise InputError(
            f"{source} is not a table in a format that segdash reads. Save it as CSV or xlsx."
        )
    return data.replace(b"\0", b""), notes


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
