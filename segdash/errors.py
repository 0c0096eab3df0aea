"""Errors that a user can put right. Each message names the cause and the remedy."""


class SegdashError(Exception):
    """Base of every error whose message is meant for the user, with no traceback."""


class InputError(SegdashError, ValueError):
    """A file, table or option cannot be used as given."""


class EstimationError(SegdashError):
    """The data are valid, but cannot identify what was asked for."""


class ScenarioError(InputError):
    """A scenario or its link is malformed, or does not fit the dataset."""
