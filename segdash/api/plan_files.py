"""A plan as a file, which holds what is too large for a link."""

from contextlib import suppress
from pathlib import Path

from segdash.errors import InputError
from segdash.export import write_file
from segdash.scenarios.links import parse_link
from segdash.scenarios.plans import Plan
from segdash.scenarios.plans.long_links import LARGEST_FILE, plan_file, read_plan_file


def save_plan(plan: Plan, path: str | Path) -> None:
    """Write a plan to a file that the Plans page, `open_plan` and `--scenario` can open.

    Parameters
    ----------
    plan : Plan
        The plan to save.
    path : str or path
        The file to write.

    Returns
    -------
    None
        The file is the only result.

    Examples
    --------
    >>> segdash.save_plan(segdash.Plan(level="high"), "plan.json")
    >>> segdash.open_plan("plan.json").level
    'high'
    """
    write_file(Path(path), plan_file(plan.query()))


def open_plan(path: str | Path) -> Plan:
    """Read a plan from a file that the Plans page or `save_plan` wrote.

    Parameters
    ----------
    path : str or path
        The file to read.

    Returns
    -------
    Plan
        The plan. If the file has several, it is the one that was being edited.

    Examples
    --------
    >>> segdash.save_plan(segdash.Plan(close=["S0003"]), "plan.json")
    >>> segdash.open_plan("plan.json").close
    ('S0003',)
    """
    return Plan.from_query(_keys_in(Path(path)))


def is_plan_file(scenario: str) -> bool:
    with suppress(OSError):
        return Path(scenario).is_file() or ("=" not in scenario and scenario.endswith(".json"))
    return False


def link_or_file(scenario: str) -> dict[str, str]:
    """The keys of a link, or of the plan's file that it names."""
    return _keys_in(Path(scenario)) if is_plan_file(scenario) else parse_link(scenario)


def _keys_in(path: Path) -> dict[str, str]:
    try:
        with path.open("rb") as file:
            return read_plan_file(file.read(LARGEST_FILE))
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its name.") from None
