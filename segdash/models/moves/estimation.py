"""The conditional logit of zone choice, fitted on classes of zones instead of on every zone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.errors import EstimationError
from segdash.inference.logit import (
    Choices,
    CollinearError,
    SeparationError,
    conditional_logit,
    one_step,
)
from segdash.models.moves.fit import MoveFit
from segdash.models.moves.sample import Sample
from segdash.models.moves.trend_break import trend_terms
from segdash.models.moves.yearly_terms import YearlyTerms
from segdash.models.moves.zone_classes import CLASSES, attributes_of
from segdash.panels.moves import SMALL_CELL

_TREND = ("", "year", "post", "post:year")


@dataclass(frozen=True, eq=False)
class MoveEstimates(Mapping[str, MoveFit]):
    """Each group's fit, by the group's name."""

    fits: Mapping[str, MoveFit] = field(repr=False)
    policy_year: int
    notes: tuple[str, ...] = field(repr=False)

    def __getitem__(self, group: str) -> MoveFit:
        return self.fits[group]

    def __iter__(self) -> Iterator[str]:
        return iter(self.fits)

    def __len__(self) -> int:
        return len(self.fits)

    def by_family(self) -> "MoveEstimates":
        """With tests and bands that take families as independent: see `MoveFit.by_family`."""
        return replace(self, fits={group: fit.by_family() for group, fit in self.items()})

    def table(self) -> pd.DataFrame:
        """A row per group and term, with 95% intervals by family."""
        tables = {group: fit.table() for group, fit in self.items()}
        return pd.concat(tables, names=["group"]).reset_index("group").reset_index(drop=True)


def estimate_moves(
    sample: Sample, policy_year: int, *, achievement: bool = True, by_year: bool = False
) -> MoveEstimates:
    """Fit each group apart: with a trend that breaks after `policy_year`, or with a term per year.

    The family's achievement enters if it is asked for and the moves have it.
    """
    notes = list(sample.notes)
    scored = np.isfinite(sample.achievement)
    achievement = achievement and bool(scored.any())
    if achievement and not scored.all():
        notes.append(
            f"Left out {(~scored).sum():,} rows of moves with no achievement. "
            "Pass --no-achievement to use them all."
        )
        sample = sample.where(scored)
    fits = {
        group: fit_group(sample, group, policy_year, achievement=achievement, by_year=by_year)
        for group in sample.groups
    }
    return MoveEstimates(fits, policy_year, tuple(notes))


def fit_group(
    sample: Sample, group: str, policy_year: int, *, achievement: bool, by_year: bool
) -> MoveFit:
    own = sample.of_group(group)
    families = int(np.count_nonzero(np.bincount(own.family)))
    if families < SMALL_CELL:
        raise EstimationError(
            f'The group "{group}" has fewer than {SMALL_CELL} families here, too few to estimate '
            "or to show. Merge it with another group, or pool the school levels."
        )
    times, time = _time_terms(own, group, policy_year, by_year)
    # Raw scores such as 350 +/- 10 would be all but collinear with the constant.
    mean = float(own.achievement.mean()) if achievement else 0.0
    scores = own.achievement - mean if achievement else None
    choices = _choices(own, times, time, None)
    try:
        fit = conditional_logit(choices)
        if achievement:
            # The pooled fit costs little, and saves most of the steps over every single family.
            pooled = fit.beta.reshape(-1, len(times))
            choices = _choices(own, times, time, scores)
            fit = conditional_logit(choices, start=np.hstack([pooled, 0 * pooled]).ravel())
    except (CollinearError, SeparationError) as error:
        raise EstimationError(f"For {group} families: {error} {_remedy(error, by_year)}") from None
    uncenter = np.array([[1, -mean], [0, 1]]) if achievement else np.eye(1)
    back = np.kron(np.eye(len(attributes_of(sample.zones))), np.kron(uncenter, np.eye(len(times))))
    on_trend = time @ fit.beta.reshape(-1, len(times)).T
    return MoveFit(
        group=group,
        is_white=group == "white",
        policy_year=policy_year,
        years=own.years,
        families=families,
        observations=len(own.family),
        log_likelihood=fit.log_likelihood,
        mean_achievement=mean,
        terms=choices.terms,
        beta=back @ fit.beta,
        covariance=back @ fit.covariance @ back.T,
        naive_covariance=back @ fit.naive_covariance @ back.T,
        yearly=None if by_year else _yearly_terms(own, on_trend, scores),
    )


def _yearly_terms(sample: Sample, on_trend: Floats, achievement: Floats | None) -> YearlyTerms:
    """From the terms that the trend gives each of the zones' years, [year, term].

    One step from there is as precise as a fit of the year alone, and a thin year cannot fail.
    """
    constant, steps = np.ones((len(on_trend), 1)), []
    for period in map(sample.zones.years.index, sample.years):
        rows = sample.period == period
        scores = None if achievement is None else achievement[rows]
        steps.append(
            one_step(_choices(sample.where(rows), ("",), constant, scores), on_trend[period])
        )
    beta, covariance = map(np.array, zip(*steps, strict=True))
    plain = slice(None, None, 1 if achievement is None else 2)
    return YearlyTerms(sample.years, beta[:, plain], covariance[:, plain, plain])


def _time_terms(
    sample: Sample, group: str, policy_year: int, by_year: bool
) -> tuple[tuple[str, ...], Floats]:
    """The names of the terms in time, and their values in each of the zones' years."""
    years = sample.years
    if by_year:
        return tuple(map(str, years)), np.equal.outer(sample.zones.years, years).astype(float)
    before = sum(year <= policy_year for year in years)
    if min(before, len(years) - before) < 2:
        usable = f"Choose a policy year from {years[1]} to {years[-3]}" if len(years) > 3 else None
        raise EstimationError(
            f"The moves of {group} families have {before} year(s) up to the policy year "
            f"{policy_year} and {len(years) - before} after it. With fewer than two on each side "
            f"the terms year, post and post:year are collinear. {usable or 'Add more years'}. "
            "Or pass --by-year for a term per year."
        )
    return _TREND, trend_terms(sample.zones.years, policy_year)


def _choices(
    sample: Sample, times: tuple[str, ...], time: Floats, achievement: Floats | None
) -> Choices:
    attributes = attributes_of(sample.zones)
    sizes = sample.sizes.reshape(-1, len(CLASSES))
    places = sample.period * len(sample.zones.ids) + sample.origin
    if achievement is None:
        # Families in one zone and year face the same choice, and are fitted as one situation.
        used = np.bincount(places, minlength=len(sizes)) > 0
        situation, places = (np.cumsum(used) - 1)[places], np.flatnonzero(used)
        traits, personal = time[places // len(sample.zones.ids)], [""]
    else:
        situation, personal = np.arange(len(places)), ["", "achievement"]
        traits = np.hstack([time, time])[sample.period]
        traits[:, len(times) :] *= achievement[:, None]
    terms = (
        ":".join(filter(None, (attribute, trait, when)))
        for attribute in attributes
        for trait in personal
        for when in times
    )
    return Choices(
        terms=tuple(terms),
        attributes=CLASSES[None, :, : len(attributes)],
        traits=traits,
        sizes=sizes[places],
        situation=situation,
        chosen=sample.chosen,
        chooser=sample.family,
    )


def _remedy(error: CollinearError | SeparationError, by_year: bool) -> str:
    if all("achievement" in term for term in error.terms):
        return "Families' achievement varies too little to be held equal. Pass --no-achievement."
    if isinstance(error, CollinearError):
        return (
            "This happens when the zones rank alike by score and by white share, or are too few. "
            "Add zones, or leave achievement out of the zones' file."
        )
    pooled = "fit the trend instead of --by-year" if by_year else "pool the school levels"
    return (
        "Some kind of choice was never made, or always. Check that families who stayed are "
        f"included, add families, or {pooled}."
    )
