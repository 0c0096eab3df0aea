"""Some notes matter too much to wait until they are asked for."""


class Caution(str):
    """A note that stands in the verdict. The others open on request."""

    __slots__ = ()


def one_caution(notes: list[str]) -> list[str]:
    """The same notes, of which only the first `Caution` stays one."""
    first = next((note for note in notes if isinstance(note, Caution)), None)
    return [note if note is first else str(note) for note in notes]
