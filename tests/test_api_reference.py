"""The public docstrings, the reference that is made from them, and the notebook."""

import doctest
import inspect
import json
import re

import numpy as np
import pandas as pd
import pytest

import segdash
from scripts.api_reference import PAGE, SUBJECTS, entries, public, reference, sections
from segdash.downloads import Order, fetch

NOTEBOOK = PAGE.parents[1] / "examples" / "from_a_table_to_a_scenario.ipynb"
NAMES = " ".join(SUBJECTS.values()).split()
RETURNED = {"CharterOutcome", "Estimates", "Outcome", "TractOutcome"}
SLOW = {"CharterOutcome", "backtest_charters", "estimate_charters", "evaluate_charters"}


def documented(name, heading):
    """Each name in a section, with what is said of its type and default."""
    found = entries(sections(name)[heading])
    return {each.lstrip("*"): kind for names, kind, _ in found for each in names.split(", ")}


def defaults(thing):
    if hasattr(thing, "model_fields"):
        return {name: field.default for name, field in thing.model_fields.items()}
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return {"args": None}
    parameters = inspect.signature(thing).parameters.values()
    return {p.name: p.default for p in parameters if p.name != "self" and p.name[0] != "_"}


def referred_to(name):
    """The fields that a scenario shares with another that its docstring sends the reader to."""
    thing = public(name)
    others = [getattr(segdash, each) for each in re.findall(r"`(\w*Scenario)`", sections(name)[""])]
    bases = getattr(thing, "__mro__", ())
    shared = [base for base in bases if any(issubclass(other, base) for other in others)]
    return {field for base in shared for field in getattr(base, "__pydantic_fields__", ())}


@pytest.mark.parametrize("name", NAMES)
def test_a_docstring_has_its_sections_and_every_argument(name):
    thing = public(name)
    arguments = defaults(thing)
    if name in RETURNED:
        assert set(arguments) <= set(documented(name, "Attributes"))
    else:
        listed = documented(name, "Parameters")
        assert set(listed) == set(arguments) - referred_to(name)
        for argument, kind in listed.items():
            if stated := kind.partition(", default ")[2]:
                assert eval(stated) == arguments[argument], argument
    if not inspect.isclass(thing):
        assert entries(sections(name)["Returns"])
    assert doctest.DocTestParser().get_examples(sections(name)["Examples"])[-1].want


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=pytest.mark.slow) if n in SLOW else n for n in NAMES],
)
def test_a_docstrings_example_prints_what_it_shows(name, request, tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    if name in SUBJECTS["Storing and downloading"].split():
        services = request.getfixturevalue("services")
        # The check of the services asks for one whole page of one metro's schools.
        services.page = 10_000
        for school in services.schools[2024]:
            school["cbsa"] = 20940
    if name == "fetch_homes":
        fetch(Order.of("schools", ["06037"], "2020", "mine"))
    if name in {"add_files", "undo_dataset"}:
        for year in (2023, 2024):
            rows = f"id,year,total,white\na,{year},400,300\nb,{year},400,100\n"
            (tmp_path / f"{year}.csv").write_text(rows)
        assert cli("import", "2023.csv", "--name", "mine").code == 0
    names, report = {"segdash": segdash, "pd": pd}, []
    example = doctest.DocTestParser().get_doctest(sections(name)["Examples"], names, name, None, 0)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    assert not runner.run(example, out=report.append).failed, "".join(report)


def test_the_reference_has_every_name_and_is_up_to_date():
    assert sorted(name for name in NAMES if "." not in name) == segdash.__all__
    assert PAGE.read_text("utf-8") == reference(), "Run python -m scripts.api_reference."


def test_the_notebook_finds_the_gap_that_made_its_table_and_draws_a_tipping_point():
    names = {}
    for cell in json.loads(NOTEBOOK.read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            assert (cell["outputs"], cell["execution_count"]) == ([], None)
            exec("".join(cell["source"]), names)
    history, path = names["history"], names["path"]
    assert not history.borrowed
    assert history.low90 < np.ptp(names["responses"]) < history.high90
    line, _, crossings = names["curve"].data
    assert "tipping" in crossings.text
    assert np.interp(crossings.x, line.x, line.y) == pytest.approx(crossings.y, abs=0.005)
    assert path.baseline[-1] < min(path.baseline[0], path.scenario[-1])
    assert names["outlook"].share < names["outlook"].tipping_point
