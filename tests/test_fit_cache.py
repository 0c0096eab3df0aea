"""A slow fit is made once."""

from dataclasses import replace

import pytest

import segdash
from segdash import fit_cache
from segdash.models.charters import Assumptions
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
