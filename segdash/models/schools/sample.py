"""From a panel to the rows and columns of eq. 2, with the instrument of eq. 3."""

from dataclasses import dataclass

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask, ratio
from segdash.dynamics import floored
from segdash.errors import EstimationError
from segdash.inference import PanelRegression, independent_columns
from segdash.models.schools.forms import Form
from segdash.panels import Panel
from segdash.panels.amenities import describe_amenity

LEAD = 3
"""Years from the instrument's base to the first outcome, as in the paper."""
FEWEST_SCHOOLS = 10
_FEW_CLUSTERS = 40
_LEAST_KNOWN = 0.5


@dataclass(frozen=True, eq=False)
class Sample:
    """The regression's controls are `amenities`, then a flag for each of them that has gaps."""

    regression: PanelRegression
    amenities: tuple[str, ...]
    years: tuple[int, ...]
    notes: tuple[str, ...]


def shift_share(counts: Counts) -> Counts:
    """Eq. 3: each school's counts, had it kept its base-year part of every group in the city.

    `counts` is [year, group, school], with the base year first.
    """
    totals = np.nansum(counts, axis=-1, keepdims=True)
    expected: Counts = np.nan_to_num(ratio(counts[0], totals[0])) * totals
    return expected


def draw_sample(panel: Panel, form: Form, *, amenities: bool, balanced: bool) -> Sample:
    outcomes = _outcome_periods(panel.years)
    counts = form.counts(panel)
    present = panel.present & np.isfinite(counts).all(axis=1)
    eligible = present.all(axis=0) if balanced else present[0]
    usable = present[outcomes] & present[outcomes - 1] & eligible
    # A school seen once is explained by its own effect, and says nothing of the responses.
    usable &= usable.sum(axis=0) > 1
    school, turn = np.nonzero(usable.T)
    period = outcomes[turn]
    schools = int(usable.any(axis=0).sum())
    if schools < FEWEST_SCHOOLS:
        remedy = "allow an unbalanced panel, or load" if balanced else "load"
        raise EstimationError(
            f"Only {schools} schools are enrolled in all the years needed, and an estimate takes "
            f"at least {FEWEST_SCHOOLS}. To estimate, {remedy} a larger area."
        )

    expected = shift_share(np.where((present & eligible)[:, None], counts, np.nan))
    endogenous = form.regressors(counts)[period - 1, :, school]
    instruments = form.regressors(expected)[period - 1, :, school]
    for what, columns in (("mix", endogenous), ("instrument", instruments)):
        if not (np.isfinite(columns).all() and independent_columns(columns, school, period).all()):
            raise EstimationError(
                f"The {what} does not vary enough within schools over time to estimate responses. "
                "To estimate, load more years or a larger area."
            )

    lagged = {key: values[period - 1, school] for key, values in panel.amenities.items()}
    kept, controls, notes = _controls(lagged if amenities else {}, endogenous, school, period)
    return Sample(
        regression=PanelRegression(
            units=school,
            periods=period,
            outcomes=np.log(floored(counts[period, :, school])),
            endogenous=endogenous,
            instruments=instruments,
            controls=controls,
        ),
        amenities=kept,
        years=tuple(panel.years[outcome] for outcome in outcomes),
        notes=(*_cautions(panel, schools, panel.years[outcomes[0]], balanced), *notes),
    )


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


def _cautions(panel: Panel, schools: int, first_outcome: int, balanced: bool) -> list[str]:
    notes = []
    if (lead := first_outcome - panel.years[0]) < LEAD:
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
