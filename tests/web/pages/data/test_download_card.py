"""A download that would change a stored dataset, without a browser."""

import pytest

from segdash import store
from segdash.web import Settings
from segdash.web.pages.data.download_card import _county
from segdash.web.site import Site
from tests.support.made_up_town import town

pytestmark = pytest.mark.usefixtures("services")


def download(years, consent=None, kind="schools", name="Mine"):
    site = Site(town(), Settings(writable=True))
    return _county(site, lambda *_: None, 1, kind, ["06037"], None, years, name, "", consent)


def test_replacing_is_asked_for_with_what_would_be_lost():
    download("2010")
    download("2010", name="Other")
    address, question, (replacing,) = download("2011")
    assert not address
    assert "would replace 5 schools, 2010" in question
    assert not download("2011", replacing["value"], name="Other")[0]
    assert store.read("mine").schools.years == store.read("other").schools.years == (2010,)
    assert "dataset=mine" in download("2011", replacing["value"])[0]
    assert store.read("mine").schools.years == (2011,)


@pytest.mark.parametrize(("label", "published"), [("keep it", True), ("private", False)])
def test_adding_tracts_to_a_published_dataset_asks_whether_it_stays_so(label, published):
    download("2010")
    store.publish("mine")
    _, question, answers = download("2020", kind="tracts")
    assert "stays published" in question
    assert store.read("mine").tracts is None
    (answer,) = [each["value"] for each in answers if label in each["label"]]
    download("2020", answer, kind="tracts")
    assert store.read("mine").tracts
    assert store.entry("mine").published == published
