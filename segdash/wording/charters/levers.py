"""What a user changed in a market for schools, in words."""

from segdash.models.charters import Fit
from segdash.scenarios.charters import CharterScenario
from segdash.wording.charters.terms import describe, site_names, unit_of
from segdash.wording.numbers import percent, signed


def lever_words(fit: Fit, asked: CharterScenario) -> list[str]:
    """A phrase for each lever that is not at rest, and for each assumption that was set."""
    amounts = _amounts(fit, asked)
    return [
        *(amounts[name] for name in asked.moved if name in amounts),
        *(
            f"{times:g} times the odds of opening for {focus} charters"
            for focus, times in asked.authorizer.items()
        ),
        *_public_schools(fit, asked),
        *assumption_words(asked),
    ]


def assumption_words(asked: CharterScenario) -> list[str]:
    return [
        f"{describe(term)}: assumed to be {_assumed(value, unit_of(term))}"
        for term, value in asked.assume.items()
    ]


def _assumed(value: float, unit: str) -> str:
    if unit == "share":
        return percent(value, 1)
    return f"{'−' if value < 0 else ''}{abs(value):,.8g} {unit}".strip()


def _amounts(fit: Fit, asked: CharterScenario) -> dict[str, str]:
    sites = [name for number, name in enumerate(site_names(fit), 1) if number in asked.sites]
    where = f" ({'; '.join(sites)})" if sites else ""
    kind = f"{asked.focus} {asked.level}".removeprefix("core ")
    place = ", ".join(signed(degrees, 3) for degrees in asked.open_at or ())
    eligible = "every family" if asked.voucher_for == "all" else "low-income families"
    more = "more" if asked.children > 0 else "fewer"
    return {
        "open_at": f"A new {kind} charter school at {place}",
        "funding": f"{_more(asked.funding)} for each charter student",
        "facilities": f"{_more(asked.facilities)} a student for charters’ buildings",
        "rent_saving": f"${asked.rent_saving:,.0f} less rent a year{where}",
        "entry_saving": f"${asked.entry_saving:,.0f} less to open a charter{where}",
        "busing": f"Buses make distance matter {asked.busing:.0%} less",
        "open_enrollment": f"Families get {asked.open_enrollment:.0%} access to other zones",
        "voucher": f"A ${asked.voucher:,.0f} voucher for {eligible}",
        "children": f"{abs(asked.children):.0%} {more} children",
        "income": f"{abs(asked.income):.0%} {'higher' if asked.income > 0 else 'lower'} incomes",
    }


def _more(dollars: float) -> str:
    return f"${abs(dollars):,.0f} {'more' if dollars > 0 else 'less'}"


def _public_schools(fit: Fit, asked: CharterScenario) -> list[str]:
    names = dict(zip(fit.market.schools.ids, fit.market.schools.names, strict=True))

    def name(school: str) -> str:
        return names.get(school, school)

    return [
        *(f"Close {name(school)}" for school in asked.close),
        *(f"Merge {name(school)} into {name(heir)}" for school, heir in asked.merge.items()),
        *(f"{name(school)} adopts the {focus} focus" for school, focus in asked.refocus.items()),
        *(
            f"{name(school)} teaches {' and '.join(levels) or 'no'} grades"
            for school, levels in asked.regrade.items()
        ),
    ]
