"""What the caches let go is freed at once. `benchmarks/soak.py` measures a whole server."""

import gc

import pytest

from segdash import create_app
from segdash.scenarios.look_ahead import _ring, look_ahead
from segdash.scenarios.schools.outcome import _kept as kept_of_schools
from segdash.scenarios.schools.uncertainty import uncertainty
from segdash.scenarios.tracts.outcome import _kept as kept_of_tracts
from segdash.web import Settings
from segdash.web.heavy.messages import packed, unpacked
from tests.support.made_up_town import assert_same, town


def test_a_helper_keeps_one_copy_of_a_panel_however_often_it_is_sent():
    sent, other = town(), town(scale=2)
    first, again, second = (unpacked(packed(each)) for each in (sent, sent, other))
    assert first.schools is again.schools
    assert_same(again, sent)
    assert_same(second, other)


@pytest.mark.parametrize("path", ["/schools", "/neighborhoods"])
def test_no_outcome_is_left_for_the_garbage_collector(path):
    """It counts objects and not bytes, so it seldom runs for a few that hold large arrays."""
    client = create_app(None, Settings()).server.test_client()
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        assert client.get(f"/_update/settled{path}?draw-white=0.17&years=7").status_code == 200
        for cache in (look_ahead, _ring, uncertainty, kept_of_schools, kept_of_tracts):
            cache.cache_clear()
        gc.collect()
        left = {type(each).__module__ for each in gc.garbage}
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
    assert not [module for module in left if module.startswith("segdash.scenarios")]
