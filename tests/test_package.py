"""segdash as it is installed and hosted, away from the checkout."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from pathlib import Path

import httpx
import pytest

import segdash
from tests.support.hosts import ROOT, free_port

RELEASED_NAMES = """
CharterOutcome CharterScenario Dataset Estimates EstimationError Goal InputError MovesScenario
Outcome Panel ReadOptions Scenario ScenarioError SegdashError SortingScenario ThreeGroups
TractOutcome TractScenario backtest backtest_charters compare_metros create_app effects equilibria
estimate estimate_charters estimate_moves estimate_sorting evaluate evaluate_charters
evaluate_moves evaluate_tract flows_from_table from_table load moves_from_table rank_schools
simulate simulate_sorting solve three_group_equilibria tracts uncertainty zones_from_table
"""


@contextmanager
def running(command, port, folder, **environment):
    with subprocess.Popen(command, cwd=folder, env=os.environ | environment) as server:
        try:
            transport = httpx.HTTPTransport(retries=8)
            yield httpx.Client(base_url=f"http://127.0.0.1:{port}", transport=transport, timeout=90)
        finally:
            server.terminate()


def assert_whole(client):
    assert client.get("/health").status_code == 200
    assert "--accent" in client.get("/assets/base.css").text
    assert client.get("/assets/fonts/inter-latin.woff2").headers["content-type"] == "font/woff2"
    assert "Caetano" in client.get("/_update/settled/schools?responses=published").text


def test_importing_the_package_loads_nothing_heavy():
    code = "import segdash, sys; assert not {'pandas', 'dash'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_the_tests_folders_are_the_packages():
    folders = {path.parent.relative_to(ROOT / "tests") for path in ROOT.glob("tests/**/test_*.py")}
    assert [folder for folder in folders if not (ROOT / "segdash" / folder).is_dir()] == []


def test_every_public_name_can_be_imported():
    assert all(callable(getattr(segdash, name)) for name in segdash.__all__)
    declared = re.findall(r"\b(\w+) as \1\b", Path(segdash.__file__ + "i").read_text())
    assert sorted(declared) == segdash.__all__
    assert set(RELEASED_NAMES.split()) <= set(declared)


def test_the_wheel_runs_with_its_styles_and_data(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
    port = free_port()
    command = [sys.executable, "-m", "segdash", "--no-browser", "--port", str(port)]
    with running(command, port, tmp_path, PYTHONPATH=str(tmp_path / "installed")) as client:
        assert_whole(client)


@pytest.mark.skipif(sys.platform == "win32", reason="gunicorn does not run on Windows")
def test_the_dockerfiles_files_command_and_health_check(tmp_path):
    """The image's own steps, replayed in a folder, since no Docker engine can be counted on."""
    recipe = (ROOT / "Dockerfile").read_text()
    for source, target in re.findall(r"^COPY (\S+) (\S+)$", recipe, re.MULTILINE):
        (shutil.copytree if (ROOT / source).is_dir() else shutil.copy)(
            ROOT / source, tmp_path / target
        )
    port = free_port()
    local = recipe.replace("0.0.0.0", "127.0.0.1").replace("8050", str(port))
    check, start = (
        [word.removesuffix(",") for word in shlex.split(words)]
        for words in re.findall(r"CMD \[(.*)\]", local)
    )
    assert re.findall(r"^USER (\w+)", recipe, re.MULTILINE) == ["segdash"]
    with running([sys.executable, "-m", *start], port, tmp_path, PYTHONPATH="") as client:
        assert_whole(client)
        subprocess.run([sys.executable, *check[1:]], check=True)


def test_the_version_is_one_everywhere_and_not_that_of_the_releases(cli):
    cited = re.search(r"^version: (.+)$", (ROOT / "CITATION.cff").read_text(), re.MULTILINE)[1]
    assert cli("--version").out == f"segdash {cited}\n"
    assert segdash.__version__ == cited != "0.1.0"
