"""Some notes matter too much to wait until they are asked for."""


class Caution(str):
    """A note that stands in the verdict. The others open on request."""

    __slots__ = ()
