"""The table view of data.census.gov, which has a column for each tract and a row for each race."""

from dataclasses import replace

from segdash.readers.formats.grid import Grid, as_text, to_columns

_ROWS = 500
_CORNER = "label (grouping)"


def transpose_census_view(grid: Grid) -> Grid:
    """Give such a table a row for each tract. Any other grid is returned as it is."""
    if grid.names is not None or not len(grid) or grid.top(1)[0][0].lower() != _CORNER:
        return grid
    labels = grid.columns[0][1:_ROWS].to_pylist()
    # The indent of a label is all that tells Hispanic "White alone" from non-Hispanic.
    paths, branch = [], dict[int, str]()
    for label in labels:
        depth = len(label) - len(label.lstrip())
        branch = {above: text for above, text in branch.items() if above < depth}
        branch[depth] = label.strip()
        paths.append("!!" + "!!".join(branch.values()))
    rows = []
    for column in grid.columns[1:]:
        heading, *cells = as_text(column[:_ROWS]).to_pylist()
        place, _, measure = heading.partition("!!")
        if measure.lower() in ("", "estimate", "count"):
            rows.append([place, *cells])
    if not rows:
        return grid
    note = "The tracts lie side by side, so a row’s number here is that of a tract’s column."
    names = ["Geographic Area Name", *paths]
    return replace(grid, columns=to_columns(rows), names=names, lengths=None, notes=(note,))
