import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash.web.heavy.ledger import LEASE_SECONDS, Asker, BusyError, Ledger


def later(ledger, now, places=2):
    """As another worker finds it."""
    return Ledger(ledger.written(), now, places)


def test_a_visitor_and_the_site_each_have_a_bound_but_sharing_is_free():
    ledger = Ledger(None, 0, 1)
    for tab in "abc":
        ledger.join(tab, Asker("one", tab))
    with pytest.raises(BusyError, match="your other requests"):
        ledger.join("d", Asker("one", "d"))
    assert [ledger.join(name, Asker(name, name)).ahead for name in "efg"] == [3, 4, 5]
    with pytest.raises(BusyError):
        ledger.join("h", Asker("h", "h"))
    assert ledger.join("b", Asker("h", "h")).ahead == 1
    assert ledger.start("abcefg") == ["a"]
    assert ledger.join("fit", Asker("i", "i"), urgent=True).ahead == 0


def test_a_sliders_fit_never_waits_for_goals_and_a_room_of_them_is_not_refused():
    ledger = Ledger(None, 0, 2)
    for name in "abc":
        ledger.join(name, Asker(name, "goal" + name))
    assert ledger.start("abc") == ["a", "b"]
    room = ["a", *map(str, range(30))]
    fits = [f"fit {visitor}" for visitor in room]
    for fit, visitor in zip(fits, room, strict=True):
        ledger.join(fit, Asker(visitor, fit), urgent=True)
    assert ledger.start(["c", *fits]) == ["fit a"]
    assert ledger.start(["c", *fits]) == []
    ledger.finish("fit a")
    assert ledger.start(["c", *fits]) == ["fit 0"]


def test_a_newer_task_of_a_page_replaces_its_older_one_unless_another_awaits_that():
    ledger, page = Ledger(None, 0, 2), Asker("one", "tab")
    ledger.join("shared", Asker("two", "other"))
    for ticket in ["shared", *map(str, range(24))]:
        ledger.join(ticket, page)
    assert list(filter(ledger.is_awaited, ["shared", *map(str, range(24))])) == ["shared", "23"]
    assert ledger.stay("22", page) is None
    assert ledger.is_awaited("23")


def test_turns_go_by_age_across_workers_and_no_visitor_takes_both_places():
    ledger = Ledger(None, 0, 2)
    for ticket, visitor in [("a1", "a"), ("a2", "a"), ("b", "b"), ("c", "c")]:
        ledger.join(ticket, Asker(visitor, ticket))
    assert ledger.start(["a1", "a2", "b", "c"]) == ["a1", "b"]
    ledger.finish("a1")
    assert later(ledger, 1).start(["c"]) == []
    assert later(ledger, 1).start(["a2", "c"]) == ["a2"]


def test_a_silent_page_loses_its_task_and_a_silent_worker_its_place():
    ledger, stays = Ledger(None, 0, 1), Asker("one", "stays")
    ledger.join("kept", stays)
    ledger.join("left", Asker("two", "leaves"))
    assert ledger.start(["kept", "left"]) == ["kept"]
    ledger = later(ledger, LEASE_SECONDS - 1, 1)
    assert ledger.stay("kept", stays).ahead is None
    assert ledger.start(["kept"]) == []
    ledger = later(ledger, LEASE_SECONDS + 1, 1)
    assert not ledger.is_awaited("left")
    assert ledger.start(["kept"]) == ["kept"]


@given(st.lists(st.tuples(st.sampled_from("jlsf"), st.integers(0, 20), st.integers(0, 11))))
def test_no_more_run_than_there_are_places_and_none_twice(moves):
    ledger, running = Ledger(None, 0, 2), []
    for move, ticket, page in moves:
        ledger = later(ledger, 0)
        if move == "j":
            try:
                ledger.join(str(ticket), Asker(str(page // 2), str(page)))
            except BusyError:
                continue
        elif move == "l":
            ledger.leave(str(page))
        elif move == "s":
            running += ledger.start([str(each) for each in range(ticket % 2, 21, 2)])
        elif running:
            ledger.finish(running.pop(0))
        assert len(set(running)) == len(running) <= 2
