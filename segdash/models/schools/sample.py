"""From a panel to the rows and columns of eq. 2, with the instrument of eq. 3."""

from dataclasses import dataclass

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask, ratio
from segdash.dynamics import floored
from segdash.errors import EstimationError
from segdash.inference import PanelRegression, independent_columns
from segdash.models.schools.forms import FORMS, FormName
from segdash.panels import Panel
from segdash.panels.amenities import describe_amenity

LEAD = 3
"""Years from the instrument's base to the first outcome, as in the paper."""
FEWEST_SCHOOLS = 10
_FEW_CLUSTERS = 40
_LEAST_KNOWN = 0.5


@dataclass(frozen=True)
class Design:
    """How to estimate. The instrument's `base_year` is the first unless given.

    `first_differences` removes the schools' effects by differencing, as in the paper's note 22.
    """

    form: FormName = "linear"
    amenities: bool = True
    balanced: bool = True
    base_year: int | None = None
    first_differences: bool = False


@dataclass(frozen=True, eq=False)
class Sample:
    """The regression's controls are `amenities`, then a flag for each of them that has gaps."""

    regression: PanelRegression
    amenities: tuple[str, ...]
    base_year: int
    years: tuple[int, ...]
    notes: tuple[str, ...]


def shift_share(counts: Counts, base: int = 0) -> Counts:
    """Eq. 3: each school's counts, had it kept its base-year part of every group in the city.

    `counts` is [year, group, school], and `base` the base year's place among the years.
    """
    totals = np.nansum(counts, axis=-1, keepdims=True)
    expected: Counts = np.nan_to_num(ratio(counts[base], totals[base])) * totals
    return expected


def draw_sample(panel: Panel, design: Design) -> Sample:
    form, base = FORMS[design.form], _base_period(panel, design.base_year)
    outcomes = base + _outcome_periods(panel.years[base:])
    counts = form.counts(panel)
    present = panel.present & np.isfinite(counts).all(axis=1)
    # Balanced over all years, so that another base year does not also bring other schools.
    eligible = present.all(axis=0) if design.balanced else present[base]
    usable = present[outcomes] & present[outcomes - 1] & eligible
    # A school seen once is explained by its own effect, and says nothing of the responses.
    usable &= usable.sum(axis=0) > 1
    school, turn = np.nonzero(usable.T)
    period = outcomes[turn]
    _require_schools(school, design)

    expected = shift_share(np.where((present & eligible)[:, None], counts, np.nan), base)
    endogenous = form.regressors(counts)[period - 1, :, school]
    instruments = form.regressors(expected)[period - 1, :, school]
    _require_variation(endogenous, instruments, school, period)
    lagged = {key: values[period - 1, school] for key, values in panel.amenities.items()}
    kept, controls, notes = _controls(
        lagged if design.amenities else {}, endogenous, school, period
    )
    logs = np.log(floored(counts[period, :, school]))
    regression = PanelRegression(school, period, logs, endogenous, instruments, controls)
    if design.first_differences:
        regression = _differenced(regression, design)
    years = tuple(panel.years[outcome] for outcome in outcomes)
    schools, lead = len(np.unique(regression.units)), years[0] - panel.years[base]
    cautions = _cautions(panel, schools, lead, design.balanced)
    return Sample(regression, kept, panel.years[base], years, (*cautions, *notes))


def base_years(years: tuple[int, ...]) -> list[int]:
    """The years that leave the paper's lead and two outcomes after it, or else only the first."""
    followed = [year for year in years if year - 1 in years]
    roomy = [year for year in years if sum(late >= year + LEAD for late in followed) >= 2]
    return roomy or [years[0]]


def _base_period(panel: Panel, base_year: int | None) -> int:
    base = 0 if base_year is None else panel.period(base_year)
    if base and (np.diff(panel.years[base:]) == 1).sum() < 2:
        raise EstimationError(
            f"The base year {base_year} leaves too few years to estimate on. Choose "
            f"{base_years(panel.years)[-1]} or earlier."
        )
    return base


def _require_schools(school: Indices, design: Design) -> None:
    if (schools := len(np.unique(school))) < FEWEST_SCHOOLS:
        remedy = "allow an unbalanced panel, or load" if design.balanced else "load"
        raise EstimationError(
            f"Only {schools} schools are enrolled in all the years needed, and an estimate takes "
            f"at least {FEWEST_SCHOOLS}. To estimate, {remedy} a larger area."
        )


def _require_variation(mix: Floats, instruments: Floats, levels: Indices, period: Indices) -> None:
    for what, columns in (("mix", mix), ("instrument", instruments)):
        if not (np.isfinite(columns).all() and independent_columns(columns, levels, period).all()):
            raise EstimationError(
                f"The {what} does not vary enough within schools over time to estimate responses. "
                "To estimate, load more years or a larger area."
            )


def _differenced(levels: PanelRegression, design: Design) -> PanelRegression:
    """Only years that follow each other are differenced, which can leave less to go on."""
    changes = levels.differenced()
    _require_schools(changes.units, design)
    _require_variation(changes.endogenous, changes.instruments, changes.levels, changes.periods)
    terms = np.hstack([changes.endogenous, changes.controls])
    if not independent_columns(terms, changes.levels, changes.periods).all():
        raise EstimationError(
            "An amenity does not change from one year to the next, so first differences cannot "
            "control for it. Estimate without amenities, or with school effects."
        )
    return changes


def _outcome_periods(years: tuple[int, ...]) -> Indices:
    """Periods that follow the year before directly: from `LEAD` years in, or sooner if need be."""
    follows = np.flatnonzero(np.diff(years) == 1) + 1
    if len(follows) < 2:
        raise EstimationError(
            f"The panel is too short to estimate: it has {len(years)} "
            f"year{'s' if len(years) > 1 else ''}, and school effects take at least three in a "
            "row. To estimate, load five or more."
        )
    late = follows[np.array(years)[follows] >= years[0] + LEAD]
    return late if len(late) >= 2 else follows[-2:]


def _cautions(panel: Panel, schools: int, lead: int, balanced: bool) -> list[str]:
    notes = []
    if lead < LEAD:
        notes.append(
            f"Short panel: outcomes start {lead} year{'s' if lead > 1 else ''} after the "
            f"instrument's base year, not {LEAD} as in the paper, so whatever was changing at a "
            "school in that year may bias the estimates."
        )
    if left_out := int(panel.present.any(axis=0).sum()) - schools:
        when = "every year" if balanced else "the base year and two later pairs of years"
        notes.append(f"{left_out:,} schools were not enrolled in {when}, and are left out.")
    if schools < _FEW_CLUSTERS:
        notes.append(f"With only {schools} schools, the clustered errors are likely too small.")
    return notes


def _controls(
    lagged: dict[str, Floats], endogenous: Floats, school: Indices, period: Indices
) -> tuple[tuple[str, ...], Floats, list[str]]:
    """The amenities that can be used, their columns, and a note on each one that needs it."""
    notes = []
    filled, flags = {}, []
    for key, values in lagged.items():
        gaps = np.isnan(values)
        label = describe_amenity(key).label
        if gaps.mean() > 1 - _LEAST_KNOWN:
            notes.append(f"{label}: left out, since {gaps.mean():.0%} of its values are missing.")
            continue
        filled[key] = _fill_gaps(values, gaps, school)
        if gaps.any():
            flags.append(gaps.astype(float))
            notes.append(
                f"{label}: missing in {gaps.sum():,} of {len(gaps):,} rows, which take the "
                "school's own mean, with a flag as a further control."
            )
    columns = np.column_stack([endogenous, *filled.values(), *flags])
    varies = independent_columns(columns, school, period)[endogenous.shape[1] :]
    kept = dict(zip(filled, varies, strict=False))
    notes += [
        f"{describe_amenity(key).label}: left out, since it has no variation of its own."
        for key in kept
        if not kept[key]
    ]
    controls = columns[:, endogenous.shape[1] :][:, varies]
    return tuple(key for key in kept if kept[key]), controls, notes


def _fill_gaps(values: Floats, gaps: Mask, school: Indices) -> Floats:
    """Dropping such rows would change the sample between the fits with and without amenities."""
    sums, known = (np.bincount(school, part * 1.0) for part in (np.nan_to_num(values), ~gaps))
    means = np.where(known > 0, sums / np.maximum(known, 1), np.nanmean(values))
    return np.where(gaps, means[school], values)
