import pytest

from segdash.downloads import client


@pytest.fixture(autouse=True)
def waits(monkeypatch, services):
    """The pauses that were asked for, none of which is taken. Every test here gets `services`."""
    waits = []
    monkeypatch.setattr(client, "sleep", waits.append)
    return waits
