import segdash
from segdash.panels import Dataset
from segdash.wording.tour import tour


def test_on_real_schools_the_push_tips_one_and_milder_responses_end_tipping(la_secondary):
    _, _, push, _, milder, _ = tour(la_secondary).steps
    before, pushed, calmed = (
        segdash.evaluate(la_secondary, segdash.Scenario.from_query(query)).outlook
        for query in (push.start, push.done, milder.done)
    )
    assert abs(pushed.destination.share - before.destination.share) > 0.5
    assert "That is tipping" in push.lesson
    assert before.tipping_point is not None
    assert calmed.tipping_point is None


def test_a_city_of_tracts_alone_is_toured_on_a_tract_one_control_at_a_time():
    found = tour(Dataset("town", "Town", tracts=segdash.load("demo").tracts))
    assert found.path == "/neighborhoods"
    tasks = [step for step in found.steps if step.task]
    assert len(tasks) == 2
    for step in tasks:
        assert step.done.keys() - step.start.keys() == {step.target}
        assert step.done["dataset"] == "town"
