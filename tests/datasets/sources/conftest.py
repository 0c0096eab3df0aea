import pytest

from segdash.datasets.sources import client
from tests import fake_services


@pytest.fixture(autouse=True)
def services(tmp_path, monkeypatch):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))
    with fake_services.running() as server:
        for setting in fake_services.settings(server).items():
            monkeypatch.setenv(*setting)
        yield server


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The pauses that were asked for, none of which is taken."""
    waits = []
    monkeypatch.setattr(client, "sleep", waits.append)
    return waits
