import numpy as np

from segdash import evaluate_district
from segdash.wording.districts import notes, verdict
from segdash.wording.urgency import Caution
from tests.support.panels import dataset_of


def said(white, minority):
    city = dataset_of(white, minority, district=["Elm"] * len(white[0]))
    outcome = evaluate_district(city)
    cautions = [note for note in notes(outcome) if isinstance(note, Caution)]
    return " ".join([*verdict(city, outcome), *cautions])


def test_the_index_comes_in_words_with_its_change():
    words = said([[300, 200], [400, 100]], [[200, 300], [100, 400]])
    assert words.startswith("Elm is moderately segregated: 60 of every 100 minority students")
    assert "That has risen from 20 in 2000." in words
    assert "Its segregation jumped by 40 in 2001" in words


def test_a_swing_between_two_like_ends_is_not_hidden():
    white = np.array([[300, 200], [350, 150], [300, 200]])
    assert "about the same as in 2000, when it was 20, though it was 40 in 2001" in said(
        white, 500 - white
    )


def test_a_handful_of_one_group_is_not_called_segregated():
    words = said([[2, 0, 1, 0, 0, 1]], [[400] * 6])
    assert words.startswith("Elm is 99.8% minority, and its schools differ little")
    assert "With only 4 white students" in words


def test_a_small_mixed_district_is_compared_with_a_lottery():
    assert "about as mixed as a lottery" in said([[20, 23]], [[22, 20]])


def test_one_school_or_one_group_has_no_index():
    assert "one school has none" in said([[10]], [[30]])
    assert "With no white students" in said([[0, 0]], [[30, 40]])
