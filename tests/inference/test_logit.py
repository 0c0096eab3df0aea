from dataclasses import replace

import numpy as np
import pytest
from statsmodels.datasets import modechoice

from segdash.inference import logit
from segdash.inference.logit import Choices, CollinearError, SeparationError, conditional_logit


def choices_of(attributes, chosen, terms=None):
    count, options, width = attributes.shape
    each = np.arange(count)
    terms = terms or tuple("abcdef"[:width])
    return Choices(
        terms, attributes, np.ones((count, 1)), np.ones((count, options)), each, chosen, each
    )


def random_choices(count=300):
    rng = np.random.default_rng(0)
    attributes = rng.normal(size=(count, 3, 2))
    chosen = (attributes @ [1, -0.5] + rng.gumbel(size=(count, 3))).argmax(axis=1)
    return choices_of(attributes, chosen)


def test_it_reproduces_the_travel_mode_reference():
    """Greene's model of travel between Sydney and Melbourne, on the data statsmodels ships."""
    data = modechoice.load_pandas().data
    air, train, bus = (data["mode"] == mode for mode in (1, 2, 3))
    columns = [data["gc"], data["ttme"], data["hinc"] * air, air, train, bus]
    attributes = np.column_stack(columns).astype(float).reshape(-1, 4, 6)
    fit = conditional_logit(choices_of(attributes, data["choice"].values.reshape(-1, 4).argmax(1)))
    assert fit.beta[:3] == pytest.approx([-0.01550, -0.09612, 0.01329], abs=1e-5)
    assert fit.beta[3:] == pytest.approx([5.20736, 3.86900, 3.16316], abs=1e-4)
    assert fit.log_likelihood == pytest.approx(-199.12837, abs=1e-5)


def test_repeating_each_chooser_adds_no_precision(monkeypatch):
    once = random_choices()
    rows = np.tile(np.arange(300), 4)
    repeated = replace(once, situation=rows, chosen=once.chosen[rows], chooser=rows)
    expected = conditional_logit(once)
    monkeypatch.setattr(logit, "_BATCH", 7)
    found = conditional_logit(repeated)
    np.testing.assert_allclose(found.covariance, expected.covariance, rtol=1e-4)
    np.testing.assert_allclose(found.naive_covariance * 4, expected.naive_covariance, rtol=1e-4)


def test_the_units_of_a_term_do_not_matter():
    plain = random_choices()
    scaled = conditional_logit(replace(plain, attributes=plain.attributes * [1e7, 1e-6]))
    np.testing.assert_allclose(scaled.beta * [1e7, 1e-6], conditional_logit(plain).beta)


@pytest.mark.parametrize(
    "third", [lambda a: a[..., 0] - 2 * a[..., 1], lambda a: a[..., 0] * 0 + 3]
)
def test_a_collinear_term_is_named(third):
    plain = random_choices()
    attributes = np.dstack([plain.attributes, third(plain.attributes)])
    with pytest.raises(CollinearError) as refused:
        conditional_logit(choices_of(attributes, plain.chosen))
    assert refused.value.terms == ("c",)


@pytest.mark.parametrize("situations", [300, 5])
def test_a_term_that_separates_all_choices_or_a_few_is_named(situations):
    plain = random_choices()
    giveaway = np.eye(3)[plain.chosen] * (np.arange(300) < situations)[:, None]
    with pytest.raises(SeparationError) as refused:
        conditional_logit(choices_of(np.dstack([plain.attributes, giveaway]), plain.chosen))
    assert "c" in refused.value.terms


def test_a_very_rare_choice_is_not_taken_for_separation():
    chosen = (np.arange(200_000) == 0).astype(np.intp)
    one = choices_of(np.array([[[0.0], [1.0]]]), chosen)
    rare = replace(one, situation=chosen * 0, chooser=np.arange(len(chosen)))
    assert conditional_logit(rare).beta == pytest.approx([-np.log(199_999)], abs=1e-4)
