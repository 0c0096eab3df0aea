import pytest

from segdash import store
from segdash.web import Settings, create_app
from tests.support.made_up_town import town


@pytest.fixture(autouse=True)
def _own_store(tmp_path, monkeypatch):
    """It holds one private dataset, "town"."""
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))
    # Should a refusal fail, a download must still reach nobody.
    for service in ("URBAN", "CENSUS", "TIGERWEB"):
        monkeypatch.setenv(f"SEGDASH_{service}_URL", "nowhere")
    store.save(town())


@pytest.fixture
def client():
    """Makes a client of a new app, as of another worker. Keywords are settings."""
    served = town("served")
    return lambda **settings: create_app(served, Settings(**settings)).server.test_client()
