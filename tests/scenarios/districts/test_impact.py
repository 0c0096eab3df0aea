import json

import numpy as np
import pandas as pd
import pytest

import segdash
from segdash.export import export_csv
from segdash.scenarios.districts.directory import districts_of
from segdash.scenarios.districts.impact import impact_of
from segdash.wording.impact import notes, sentence
from tests.support.districts import policy_counts, with_a_policy


def test_a_known_shift_is_recovered_and_stands_out():
    found = segdash.impact(with_a_policy(policy_counts(shift=-0.15)), district="D0", since=2007)
    assert found.effect == pytest.approx(-0.15, abs=0.03)
    assert found.low80 < -0.15 < found.high80 < 0
    assert found.unusual
    assert list(found.years["year"]) == [2007, 2008, 2009]
    assert len(found.peers) == 20


def test_a_shift_that_every_district_shared_is_not_unusual():
    data = with_a_policy(policy_counts(shift=-0.15, shifted=21))
    found = [segdash.impact(data, district=f"D{each}", since=2007) for each in range(21)]
    assert all(each.beyond_band for each in found)
    # Of twenty others, under one in ten is none or one: the two that strayed furthest.
    furthest = np.argsort([abs(each.effect) for each in found])[-2:]
    assert {at for at, each in enumerate(found) if each.unusual} == set(furthest)


def test_a_steady_trend_is_not_credited_to_the_policy():
    found = segdash.impact(with_a_policy(policy_counts(trend=-0.03)), district="D0", since=2007)
    assert found.years["expected"].iloc[-1] == pytest.approx(0.4 - 9 * 0.03, abs=0.03)
    assert not found.beyond_band


def test_nothing_from_the_policy_on_enters_what_was_expected():
    calm, shaken = (
        segdash.impact(with_a_policy(policy_counts(shift=by)), district="D0", since=2007)
        for by in (0, 0.3)
    )
    assert list(calm.years["expected"]) == list(shaken.years["expected"])
    assert calm.high80 - calm.low80 == pytest.approx(shaken.high80 - shaken.low80)


@pytest.mark.parametrize(("shift", "unusual"), [(0, False), (-0.15, True)])
def test_with_few_districts_of_like_size_the_band_decides(shift, unusual):
    counts = policy_counts(shift=shift)
    counts[..., 24:] *= 10
    data = with_a_policy(counts)
    found = segdash.impact(data, district="D0", since=2007)
    assert found.peers.empty
    assert found.unusual is unusual
    assert sentence(found, data.schools).endswith(
        "unusual: it lies outside the likely range." if unusual else "within the likely range."
    )


def test_missing_years_and_a_closed_school_are_handled_and_said():
    counts = policy_counts()
    counts[:, [6, 8], :4] = 0
    counts[:, 9:, 0] = 0
    data = with_a_policy(counts)
    found = segdash.impact(data, district="D0", since=2007)
    white, minority = counts[:, 9, 1:4]
    direct = abs(white / white.sum() - minority / minority.sum()).sum() / 2
    assert list(found.years["year"]) == [2007, 2009]
    assert found.years["observed"].iloc[-1] == pytest.approx(direct)
    assert "After 2005, 1 school left the data" in " ".join(notes(found, data.schools))
    with pytest.raises(segdash.ScenarioError, match="cannot be judged in 2008"):
        segdash.impact(data, district="D0", since=2007, years=2)


def test_a_tiny_group_widens_the_band_and_is_named():
    counts = policy_counts()
    usual = segdash.impact(with_a_policy(counts), district="D0", since=2007)
    counts[0, :, :4] //= 100
    data = with_a_policy(counts)
    found = segdash.impact(data, district="D0", since=2007)
    assert found.high80 - found.low80 > 2 * (usual.high80 - usual.low80)
    assert f"only {counts[0, 9, :4].sum()} white students" in list(notes(found, data.schools))[-1]
    counts[0, :, :4] //= 5
    data = with_a_policy(counts)
    said = sentence(segdash.impact(data, district="D0", since=2007), data.schools)
    assert "a few families can swing" in said
    assert "unusual" not in said


@pytest.mark.parametrize(
    ("asked", "remedy"),
    [
        ({"since": 2000}, "from 2001 to 2011"),
        ({"since": 2030}, "from 2001 to 2011"),
        ({"since": 2010, "years": 5}, "2010, 2011"),
        ({"since": 2010, "years": 0}, "1 or more"),
    ],
)
def test_a_year_out_of_range_names_those_that_would_do(asked, remedy):
    with pytest.raises(segdash.SegdashError, match=remedy):
        segdash.impact(with_a_policy(policy_counts()), district="D0", **asked)


def test_the_command_keeps_the_other_districts_and_prints_fractions(cli, tmp_path):
    data, path = with_a_policy(policy_counts(shift=-0.15)), tmp_path / "schools.csv"
    path.write_bytes(export_csv(data.schools))
    asked = ("impact", path, "--district", "D0", "--since", "2007-08", "--years", "2")
    printed = json.loads(cli(*asked, "--json").out)
    last = printed["years"][-1]
    assert (last["year"], printed["unusual"], printed["peers"]) == (2008, True, 20)
    assert printed["effect"] == pytest.approx(last["observed"] - last["expected"])
    assert printed["low80"] < printed["effect"] < printed["high80"] < 0
    assert "not its cause" in cli(*asked).out


def test_the_middle_schools_of_district_15_stand_out_from_2019(real_file):
    path = real_file("history/nyc_2005_2024.csv.gz")
    found = segdash.impact(segdash.load(path), district="15", level="middle", since=2019)
    rows = pd.read_csv(path).query("district == 15").sort_values("year")
    rows = rows[rows.groupby("id")["level"].transform("last").eq("middle") & rows["year"].eq(2021)]
    white, minority = rows["white"], rows["total"] - rows["white"]
    direct = (white / white.sum() - minority / minority.sum()).abs().sum() / 2
    assert found.years["observed"].iloc[-1] == pytest.approx(direct)
    assert found.unusual
    assert found.high80 < -0.1


@pytest.mark.slow
@pytest.mark.parametrize(
    "state", ["california_2011_2016", "indiana_2005_2025", "new_jersey_2012_2022"]
)
def test_about_one_arbitrary_year_in_ten_is_unusual(real_file, state):
    file = segdash.load(real_file(f"history/{state}.csv.gz")).schools
    rng, verdicts = np.random.default_rng(0), []
    for district in districts_of(file):
        for level in ("all", "elementary"):
            since = int(rng.choice(file.years[1:]))
            asked = segdash.DistrictScenario(
                district=district, level=level, year=file.years[-1], since=since
            )
            try:
                found = impact_of(file, asked)
            except segdash.ScenarioError:
                continue
            verdicts.append((found.unusual, found.beyond_band))
    rates = np.mean(verdicts, axis=0)
    print(f"{len(verdicts)} cases: {rates[0]:.1%} unusual, and {rates[1]:.1%} outside the band")
    assert len(verdicts) > 400
    assert ((rates >= 0.05) & (rates <= 0.15)).all()
