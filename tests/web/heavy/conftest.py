import pytest

from tests.support.heavy_work import lingering


@pytest.fixture
def tasks(tmp_path, monkeypatch):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))
    with lingering(tmp_path) as made:
        yield made
