"""Numbers as they appear in sentences."""

from segdash.wording.numbers import in_ten, percent


def test_rounding_never_claims_a_certainty():
    assert [percent(share) for share in (0, 0.0002, 0.003, 0.996, 1)] == [
        "0%",
        "under 0.1%",
        "0.3%",
        "99.6%",
        "100%",
    ]
    assert [in_ten(chance) for chance in (0.02, 0.79, 0.99, 1)] == [
        "under 1 of 10",
        "8 of 10",
        "over 9 of 10",
        "all",
    ]
