import gc
import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from segdash.catalog import load
from segdash.cli import main
from tests.support import fake_services

REAL_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
# Read now, since the tests then clear every setting of ours.
NEEDS_DATA = bool(os.environ.get("SEGDASH_NEEDS_DATA"))

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
# The tests keep many datasets alive, and at Python's usual pace the collector walks them often.
gc.set_threshold(20_000, 20, 20)


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the long statistical checks")


def pytest_collection_modifyitems(config, items):
    # Files with browser tests take longest. Run last, one would leave the other workers idle.
    in_browser = {item.path for item in items if "browser" in item.fixturenames}
    items.sort(key=lambda item: item.path not in in_browser)
    if not config.getoption("--slow"):
        for item in items:
            if "slow" in item.keywords:
                item.add_marker(pytest.mark.skip(reason="a long check: run with --slow"))


@pytest.fixture(scope="session", autouse=True)
def _private_settings(tmp_path_factory):
    """Keep the tests away from the user's own store and settings."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith(("SEGDASH_", "CENSUS_"))]:
            patch.delenv(name)
        patch.setenv("SEGDASH_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session")
def real_file():
    """The path of a real data file. Without the file a test skips, or under `.ci/run` fails."""

    def find(name):
        path = REAL_DATA / name
        if not path.exists():
            stop = pytest.fail if NEEDS_DATA else pytest.skip
            stop(f"needs the real data file ../shared/data/{name}")
        return path

    return find


@pytest.fixture(scope="session")
def la_secondary(real_file):
    return load(real_file("schools/la_county_secondary_2003_2016.csv"))


@pytest.fixture(scope="session")
def la_all_levels(real_file):
    return load(real_file("schools/la_county_2011_2016.csv"))


@pytest.fixture(scope="session")
def california(real_file):
    return load(real_file("history/california_2011_2016.csv.gz"))


@pytest.fixture
def services(tmp_path, monkeypatch):
    """Local stand-ins for the data services, and an empty store."""
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))
    with fake_services.running() as server:
        for setting in fake_services.settings(server).items():
            monkeypatch.setenv(*setting)
        yield server


@dataclass
class Run:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run `segdash` with these arguments, in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Run(stopped.value.code, *capsys.readouterr())

    return run
