import numpy as np

from segdash import evaluate_district
from segdash.wording.districts.cards import largest_steps
from segdash.wording.districts.headline import verdict
from tests.support.panels import dataset_of


def said(white, minority):
    city = dataset_of(white, minority, district=["Elm"] * len(white[0]))
    outcome = evaluate_district(city)
    return " ".join([*verdict(city, outcome), largest_steps(outcome)])


def test_the_headline_names_the_pair_and_gives_its_index():
    words = said([[300, 200], [400, 100]], [[200, 300], [100, 400]])
    assert words.startswith("Segregation between minority and white students in Elm is 60 out of")
    assert "That is at the high end of moderate, and up from 20 in 2000." in words
    assert "that of 2001 may come from a change in how students were recorded" in words
    assert "The index rose 40 points in 2001." in words


def test_a_fall_is_called_a_fall():
    words = said([[400, 100], [300, 200]], [[100, 400], [200, 300]])
    assert "down from 60 in 2000" in words
    assert "The index fell 40 points in 2001." in words


def test_a_swing_between_two_like_ends_is_not_hidden():
    white = np.array([[300, 200], [350, 150], [300, 200]])
    assert "the same as in 2000, though it was 40 in 2001" in said(white, 500 - white)


def test_a_handful_of_one_group_is_not_called_segregated():
    words = said([[2, 0, 1, 0, 0, 1]], [[400] * 6])
    assert words.startswith("Every school in Elm is at least 99% minority.")
    assert "With only 4 white students among 2,404" in words


def test_one_in_twelve_who_are_gathered_in_one_school_are_segregated():
    words = said([[400, 0, 0, 0, 0]], [[600, 1000, 1000, 1000, 1000]])
    assert "in Elm is 87 out of 100. That is high." in words


def test_a_small_mixed_district_is_compared_with_a_lottery():
    assert "about what a lottery would give" in said([[20, 23]], [[22, 20]])


def test_one_school_or_one_group_has_no_index():
    assert "one school has no index" in said([[10]], [[30]])
    assert "With no white students" in said([[0, 0]], [[30, 40]])
