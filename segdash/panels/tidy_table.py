"""A `Panel` to and from a tidy table, which has a row per unit and year."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices, Mask
from segdash.errors import InputError
from segdash.panels.panel import RACE_GROUPS, Kind, Panel, Provenance
from segdash.panels.units import LABELS, Geometry, Units


def from_table(
    table: pd.DataFrame,
    kind: Kind = "schools",
    *,
    groups: tuple[str, str] = RACE_GROUPS,
    extras: Sequence[str] = (),
    amenities: Sequence[str] = (),
    boundaries: Mapping[str, Geometry] | None = None,
    provenance: Provenance | None = None,
) -> Panel:
    """Check a table of schools or tracts, and turn it into a panel.

    Parameters
    ----------
    table : DataFrame
        A row for each `id` and `year`, with a count for each group; `total` may replace the second.
        It may have `name`, `lat`, `lon` and labels such as `district`, `metro` and `level`, of
        which each unit keeps its latest.
    kind : str, default "schools"
        "schools" or "tracts".
    groups : tuple, default ("white", "minority")
        The columns of the two groups. "The share" is that of the second.
    extras, amenities : list of str, optional
        More numeric columns to keep: counts, and features of the schools.
    boundaries : dict, optional
        A GeoJSON geometry for each id.
    provenance : Provenance, optional
        Where the data came from.

    Returns
    -------
    Panel
        The counts, with the units in the order of their ids.

    Examples
    --------
    >>> rows = pd.DataFrame({"id": ["a", "b"], "year": 2024, "total": 400, "white": [300, 100]})
    >>> segdash.from_table(rows).shares.tolist()
    [[0.25, 0.75]]
    """
    second = groups[1] if groups[1] in table else "total"
    _require(table, ["id", "year", groups[0], second, *extras, *amenities])
    _refuse(table, table["id"].isna().to_numpy(), "the id is missing")
    year = _numbers(table, "year")
    _refuse(table, year != np.round(year), "the year is not a whole number")
    counts = _counts(table, groups[0], second)

    column, ids = _coded(table["id"])
    row, years = _periods(year.astype(int))
    # For each year and unit, its row of the table, or -1.
    source = np.full((len(years), len(ids)), -1, dtype=np.intp)
    cell = row * len(ids) + column
    source.ravel()[cell] = np.arange(len(table))
    absent = np.flatnonzero(source < 0)
    if source.size - len(absent) < len(table):
        _refuse(table, pd.Series(cell).duplicated().to_numpy(), "this id and year appear twice")
    del row, column, cell

    def spread(values: Floats) -> Floats:
        grid = values.take(source, mode="wrap")
        grid.ravel()[absent] = np.nan
        return grid

    panel = Panel(
        kind=kind,
        units=_units(table, ids, source, boundaries or {}),
        years=tuple(years.tolist()),
        counts=np.stack([spread(group) for group in counts], axis=1),
        groups=groups,
        extras={key: spread(_numbers(table, key)) for key in extras},
        amenities={key: spread(_numbers(table, key)) for key in amenities},
        provenance=provenance or Provenance(),
    )
    inhabited = np.asarray((panel.counts > 0).any(axis=(1, 2)))
    if not inhabited.any():
        raise InputError("Every count is zero or missing. Check the columns that hold the counts.")
    return panel if inhabited.all() else panel.select(years=inhabited)


def to_table(panel: Panel) -> pd.DataFrame:
    """The inverse of `from_table`: a row for each unit and year of which anything is known."""
    columns = {
        "total": panel.totals,
        panel.groups[0]: panel.counts[:, 0],
        panel.groups[1]: panel.counts[:, 1],
        **panel.extras,
        **panel.amenities,
    }
    known = np.any([np.isfinite(values) for values in columns.values()], axis=0)
    # A unit that never reported still has a name and a place to keep.
    known[-1] |= ~known.any(axis=0)
    column, row = np.nonzero(known.T)
    units = panel.units

    def text(values: Sequence[str]) -> pd.api.extensions.ExtensionArray:
        return pd.array(list(values), dtype="str").take(column)

    return pd.DataFrame(
        {
            "id": text(units.ids),
            "year": np.array(panel.years)[row],
            "name": text(units.names),
            **{key: text(values) for key, values in units.labels.items()},
            "lat": units.lat[column],
            "lon": units.lon[column],
            **{key: values[row, column] for key, values in columns.items()},
        }
    )


def _coded(ids: "pd.Series[str]") -> tuple[Indices, tuple[str, ...]]:
    """Each row's place among the ids, in the order of their text."""
    coded = ids.astype("category").cat
    codes = coded.codes.to_numpy()
    used = np.bincount(codes, minlength=len(coded.categories)) > 0
    texts = coded.categories.astype(str)
    if used.all() and np.all(texts.array[:-1] < texts.array[1:]):
        return codes.astype(np.intp), _texts(texts)
    places, names = pd.factorize(texts.where(used), sort=True)
    return places[codes], _texts(names)


def _periods(years: Indices) -> tuple[Indices, Indices]:
    """Each row's position among the years, and the years in order, found by counting."""
    first = int(years.min())
    if int(years.max()) - first > len(years):
        distinct, places = np.unique(years, return_inverse=True)
        return places, distinct
    since = years - first
    seen = np.bincount(since) > 0
    return since if seen.all() else (seen.cumsum() - 1)[since], first + np.flatnonzero(seen)


def _texts(values: "pd.Index[str] | pd.Series[str]") -> tuple[str, ...]:
    return tuple(values.to_numpy(dtype=object).tolist())


def _require(table: pd.DataFrame, columns: Sequence[str]) -> None:
    if missing := [column for column in columns if column not in table]:
        raise InputError(f"The table has no column {', '.join(missing)}. Add or rename it.")
    if table.empty:
        raise InputError("The table has no rows. Give it a row for each unit and year.")


def _refuse(table: pd.DataFrame, bad: Mask, fault: str) -> None:
    if bad.any():
        first = table.iloc[int(bad.argmax())]
        raise InputError(f"Id {first['id']}, year {first['year']}: {fault}. Correct the row.")


def _numbers(table: pd.DataFrame, column: str) -> Floats:
    if table[column].dtype == float and not np.isinf(values := table[column].to_numpy()).any():
        return values
    numbers = pd.to_numeric(table[column], errors="coerce")
    values = numbers.to_numpy(dtype=float, na_value=np.nan)
    _refuse(
        table, ~np.isfinite(values) & table[column].notna().to_numpy(), f"{column} is no number"
    )
    return values


def _counts(table: pd.DataFrame, first: str, second: str) -> tuple[Floats, Floats]:
    reference, other = _numbers(table, first), _numbers(table, second)
    _refuse(table, (reference < 0) | (other < 0), "a count is negative")
    if second == "total":
        _refuse(table, reference > other, f"{first} exceeds the total")
        other = other - reference
    unknown = np.isnan(reference + other)
    if not unknown.any():
        return reference, other
    return np.where(unknown, np.nan, reference), np.where(unknown, np.nan, other)


def _units(
    table: pd.DataFrame,
    ids: tuple[str, ...],
    source: Indices,
    boundaries: Mapping[str, Geometry],
) -> Units:
    def latest(known: Mask) -> Indices:
        """Each unit's last row among `known`, or -1."""
        rows = np.full(len(ids), -1, dtype=np.intp)
        for year in source[::-1]:
            found = (rows < 0) & (year >= 0) & known[year]
            rows[found] = year[found]
            if rows.min() >= 0:
                break
        return rows

    def text(key: str) -> tuple[str, ...]:
        if key not in table:
            return ("",) * len(ids)
        values = table[key]
        rows = latest((values.notna() & (values != "")).to_numpy())
        chosen = values.array.take(rows)
        if isinstance(chosen, pd.Categorical):
            # Each distinct text is made once, and shared by the units that have it.
            spelled = np.append(chosen.categories.astype("str").to_numpy(dtype=object), [""])
            return tuple(spelled[np.where(rows >= 0, chosen.codes, -1)].tolist())
        return _texts(pd.Series(chosen).astype("str").where(rows >= 0, ""))

    lat = lon = np.full(len(ids), np.nan)
    if "lat" in table and "lon" in table:
        lats, lons = _numbers(table, "lat"), _numbers(table, "lon")
        _refuse(table, (np.abs(lats) > 90) | (np.abs(lons) > 180), "lat or lon is not in degrees")
        rows = latest(np.isfinite(lats + lons))
        lat, lon = (np.where(rows >= 0, values[rows], np.nan) for values in (lats, lons))

    labels = {key: text(key) for key in LABELS if key in table}
    return Units(
        ids=ids,
        names=tuple([name or unit for name, unit in zip(text("name"), ids, strict=True)]),
        lat=lat,
        lon=lon,
        labels={key: values for key, values in labels.items() if any(values)},
        boundaries={unit: boundaries[unit] for unit in filter(boundaries.__contains__, ids)},
    )
