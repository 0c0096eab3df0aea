import numpy as np
import pytest

import segdash
from segdash.panels import Dataset
from segdash.scenarios.look_ahead import look_ahead
from segdash.wording.tour import tour


def outlooks(dataset):
    _, _, push, _, responses, _ = tour(dataset).steps
    queries = (push.start, push.done, responses.done)
    found = [segdash.evaluate(dataset, segdash.Scenario.from_query(query)) for query in queries]
    assert {outcome.basis.origin for outcome in found} == {"history"}
    return [look_ahead(outcome).curve for outcome in found]


def test_in_the_demo_city_the_push_tips_a_school_and_milder_responses_end_tipping():
    before, pushed, calmed = outlooks(segdash.load("demo"))
    assert abs(pushed.destination.share - before.destination.share) > 0.5
    assert before.tipping_point is not None
    assert calmed.tipping_point is None


def test_on_real_schools_a_push_does_not_tip_but_a_wider_gap_would(la_secondary):
    before, pushed, widened = outlooks(la_secondary)
    assert (before.tipping_point, pushed.tipping_point) == (None, None)
    assert widened.tipping_point is not None


@pytest.mark.parametrize(("censuses", "responses"), [(4, "history"), (2, "estimated")])
def test_a_tracts_tour_shows_a_tipping_point_however_few_the_censuses(censuses, responses):
    tracts = segdash.load("demo").tracts.select(years=np.arange(4) >= 4 - censuses)
    town = Dataset("town", "Town", tracts=tracts)
    start = segdash.TractScenario.from_query(tour(town).steps[0].start)
    assert start.responses == responses
    assert segdash.evaluate_tract(town, start).outlook.tipping_point is not None


def test_a_city_of_tracts_alone_is_toured_on_a_tract_one_control_at_a_time():
    found = tour(Dataset("town", "Town", tracts=segdash.load("demo").tracts))
    assert found.path == "/neighborhoods"
    tasks = [step for step in found.steps if step.task]
    assert len(tasks) == 2
    for step in tasks:
        assert step.done.keys() - step.start.keys() - {"meaning"} == {step.target}
        assert step.done["dataset"] == "town"
