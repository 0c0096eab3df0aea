"""A slow fit is made once."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import segdash
from segdash import fit_cache
from segdash.json_text import encode
from segdash.models.charters import Assumptions
from segdash.web import Settings
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.charter_city import write_city
from tests.support.markets import edited, small_town


def test_a_fit_is_stored_and_made_again_only_when_it_must_be(monkeypatch):
    town = replace(small_town(), name="stored-town")
    first = segdash.estimate_charters(town)
    monkeypatch.setattr(fit_cache, "fit_market", lambda *_: pytest.fail("estimated again"))
    again = segdash.estimate_charters(replace(town))
    assert again is not first
    assert again.summary().equals(first.summary())

    poorer = segdash.estimate_charters(town, {"funding": 7002.06, "variable_cost": 7500})
    cost = "variable_cost:elementary"
    assert poorer.supply.values[cost] == pytest.approx(first.supply.values[cost] - 1000)

    # A dataset's fingerprint does not see places, but the stored result must.
    moved = edited(town.schools, lambda t: t.assign(site_lat=t.site_lat + 0.001))
    moved = replace(town, schools=moved)
    assert moved.fingerprint == town.fingerprint
    assert fit_cache.known_fit(moved, Assumptions()) is None


@pytest.fixture
def release(tmp_path):
    """Runs the command of release 0.1, taken from the repository's history."""
    archive = ["git", "archive", "830cf45", "segdash", "data"]
    found = shutil.which("git") and subprocess.run(
        archive, cwd=Path(__file__).parents[1], capture_output=True
    )
    if not found or found.returncode:
        pytest.skip("This copy has no history.")
    folder = tmp_path / "release"
    with tarfile.open(fileobj=io.BytesIO(found.stdout)) as files:
        files.extractall(folder, filter="data")

    def run(*arguments):
        command = [sys.executable, "-m", "segdash", *arguments]
        environment = os.environ | {"PYTHONPATH": str(folder)}
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
        return done.stdout

    return run


def test_a_fit_that_the_release_stored_opens_with_its_numbers(release, cli, tmp_path, monkeypatch):
    files = write_city(tmp_path, 0, closing_cost=2e6)
    asked = ["charters", *files, "--scenario", "?v=1&open-at=40,-45&funding=500", "--json"]
    then = json.loads(release(*asked))
    assert then["supply"]["fixed_cost"]["beta"] < 0

    def check(now):
        assert now["assumptions"] == then["assumptions"]
        for part in ("demand", "supply"):
            assert_frame_equal(pd.DataFrame(now[part]), pd.DataFrame(then[part]))
        for part in ("projection", "chances"):
            assert_frame_equal(pd.DataFrame(now[part]), pd.DataFrame(then[part]))
        old, new = (pd.DataFrame(each["opened"]["losers"]) for each in (then, now))
        assert_frame_equal(new[old.columns], old)

    with monkeypatch.context() as patch:
        patch.setattr(fit_cache, "fit_market", lambda *_: pytest.fail("estimated again"))
        check(json.loads(cli(*asked).out))
        # A site that cannot wait for today's fit shows the stored one, and says so.
        patch.setattr(fit_cache, "_QUICK_PAIRS", 0)
        site = Site(segdash.load(*files), Settings())
        for path in ("/charters/tables", "/charters/estimates"):
            assert "stored by an earlier version" in encode(render(site, path, "")[0]).decode()

    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "empty"))
    monkeypatch.setattr(fit_cache, "_held", {})
    check(json.loads(cli(*asked).out))
