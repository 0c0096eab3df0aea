"""The Plans page says what it draws and what the file holds, over real districts and plans."""

import random
import re
from urllib.parse import urlencode

import pandas as pd
import pytest

from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.page_reader import PERCENT, agrees, fit_to_read, read, value_of

DISTRICTS = ("Oakland Unified", "Pasadena Unified", "Santa Ana Unified", "Fresno Unified")
PAIRS = ("white,minority", "white,black", "other,low_income")
INDEX = r"\d+\.\d"


@pytest.fixture(scope="module")
def site(california):
    return Site(california, Settings())


def seeded_plan(california, seed):
    """A link's keys, and the district's rows of its last year."""
    chance, panel = random.Random(seed), california.schools
    district = DISTRICTS[seed % len(DISTRICTS)]
    schools = pd.DataFrame(
        {key: panel.units.label(key) for key in ("district", "level")}
        | {"total": panel.totals[-1], "white": panel.counts[-1, 0]}
        | {race: panel.extras[race][-1] for race in ("black", "hispanic")},
        index=panel.units.ids,
    ).query("district == @district and level == 'elementary' and white > 0 and black > 0")
    a, b, c, d = chance.sample(sorted(schools.index), 4)
    actions = [
        {"close": f"{a},{b},{c}"},
        {"pair": f"{a}:{b}", f"to-{c}": d},
        {"reserve": "0.6"},
        {"merge": f"{a}:{b}", "replace-Lakeside": f"{c},{d}"},
        {"open-Lakeside": "500", "site-Lakeside": a, f"seats-{b}": "200"},
    ][seed % 5]
    view = {"district": district, "level": "elementary", "compare": PAIRS[seed % len(PAIRS)]}
    return view | actions, schools


def row(page, label):
    """The scorecard's two figures of a measure."""
    cells = page.texts["scores"].split("\n")
    at = next(at for at, cell in enumerate(cells) if cell.startswith(label))
    return [cell.partition(" (")[0] for cell in cells[at + 1 : at + 3]]


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] if seed > 4 else []) for seed in range(60)]
)
def test_a_plans_words_agree_with_its_bars_scores_and_path(site, california, seed):
    link, schools = seeded_plan(california, seed)
    page = read(site, "/plans", urlencode(link))
    headline, detail = page.texts["verdict-today"], page.texts["verdict-change"]
    assert list(fit_to_read(page)) == []

    moved = re.search(r"(?:moves|places) ([\d,]+)", headline)
    assert (moved[1] if moved else "0") == row(page, "Students moved")[1]
    bars = re.findall(rf"([A-Z][a-z -]+)({PERCENT}) vs\. ({PERCENT})", page.texts["burden"])
    if named := re.search(rf"\. (.+) are ({PERCENT}) of those enrolled and ({PERCENT})", headline):
        group = next(bar for bar in bars if bar[0].lower() in named[1].lower())
        assert group[1:] == named.groups()[1:]
        most = value_of(group[2]) / value_of(group[1])
        for _, enrolled, part in bars:
            # The bars are rounded, and a group must be a twentieth of those moved to be named.
            assert (
                value_of(part) < 0.06 or (value_of(part) - 0.01) / value_of(enrolled) < 1.2 * most
            )
    if "close" in link:
        closed = schools.loc[link["close"].split(",")].sum(numeric_only=True)
        assert moved[1] == f"{closed['total']:,.0f}"
        for name, _, part in bars:
            assert name.lower() not in closed or agrees(
                part, closed[name.lower()] / closed["total"]
            )

    today, assigned = row(page, "Segregation, as assigned")
    expected = row(page, "Segregation, as expected")[1].strip()
    if "close" not in link and not any(key.startswith("to-") for key in link):
        assert expected == row(page, "Assumed to leave")[1].strip() == "not estimated"
        expected = assigned
    assert set(re.findall(rf"(?<![\d.]){INDEX}(?![\d%])", detail)) == {today, assigned, expected}
    verb = "stays" if today == assigned else "falls" if float(assigned) < float(today) else "rises"
    assert f" {verb} " in detail

    ends = [page.series("trajectory", name)[1][-1] for name in ("No plan", "Plan A")]
    assert list(map(float, row(page, "Segregation in"))) == pytest.approx(ends, abs=0.051)
    assert set(re.findall(INDEX, page.texts["trajectory-title"])) == {*row(page, "Segregation in")}
