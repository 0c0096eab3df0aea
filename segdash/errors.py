"""Errors that a user can put right. Each message names the cause and the remedy."""


class SegdashError(Exception):
    """The base of every error that a user can put right. Its message names cause and remedy.

    Parameters
    ----------
    *args : str
        The message.

    Examples
    --------
    >>> try:
    ...     segdash.load("demo").schools.period(1900)
    ... except segdash.SegdashError as error:
    ...     print(error)
    The data have no year 1900. Choose one of: 2013, 2014, 2015, 2016, 2017, 2018, 2019, 2020, 2021,
    2022, 2023, 2024.
    """


class InputError(SegdashError, ValueError):
    """A file, table or option cannot be used as given. It is also a `ValueError`.

    If a file can be read in several ways, the error has `choices`, and
    `options.answering(error, choice)` returns the `ReadOptions` that settle it.

    Parameters
    ----------
    *args : str
        The message.

    Examples
    --------
    >>> segdash.from_table(pd.DataFrame({"id": ["a"], "year": 2024, "total": 0, "white": 0}))
    Traceback (most recent call last):
    segdash.errors.InputError: Every count is zero or missing. Check the columns that hold the
    counts.
    """


class EstimationError(SegdashError):
    """The data are valid, but cannot identify what was asked for.

    Parameters
    ----------
    *args : str
        The message.

    Examples
    --------
    >>> rows = pd.DataFrame({"id": ["a", "b"], "year": 2024, "total": 400, "white": [300, 100]})
    >>> segdash.estimate(segdash.Dataset("mine", "Mine", segdash.from_table(rows)))
    Traceback (most recent call last):
    segdash.errors.EstimationError: The panel is too short to estimate: it has 1 year, and school
    effects take at least three in a row. To estimate, load five or more.
    """


class ScenarioError(InputError):
    """A scenario or its link is malformed, or does not fit the dataset. It is an `InputError`.

    Parameters
    ----------
    *args : str
        The message.

    Examples
    --------
    >>> segdash.Scenario.from_url("/schools?years=-1")
    Traceback (most recent call last):
    segdash.errors.ScenarioError: "-1" will not do for years: it should be greater than or equal to
    0. Correct or remove it.
    """
