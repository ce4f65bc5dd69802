"""What a table's file lacks, and the user gives: names for its rows, and one value for all of them."""

from collections.abc import Mapping

from engine.scenario.files.books.book import cell_of
from engine.scenario.files.tabular.cells import Cell, Grid
from engine.scenario.files.tabular.headers import key_of
from engine.scenario.files.tabular.layout import TableLayout

NUMBERED, FOR_ALL = "numbered name", "the value for all rows"


def with_additions(
    layout: TableLayout, prefix: str | None, values: Mapping[str, str | float]
) -> tuple[Grid, dict[str, str]]:
    """The grid with a column for each, and what its headings mean. `values` are by heading.

    Numbers after the `prefix` take the place of any names, and are as wide as the last: S001 to S190.
    """
    grid, header = layout.grid, layout.header.last
    lines = list(layout.body) if layout.found else [row for row in grid.rows if row > header]
    columns = {heading: [value] * len(lines) for heading, value in values.items()}
    chosen = {}
    if prefix is not None:
        columns[NUMBERED] = [f"{prefix}{number:0{len(str(len(lines)))}}" for number in range(1, len(lines) + 1)]
        chosen = {key_of(h.text): "" for h in layout.headings if h.field == "id"} | {key_of(NUMBERED): "id"}
    rows, added = dict(grid.rows), dict(grid.added)
    for at, (heading, texts) in enumerate(columns.items(), max(map(max, rows.values())) + 1):
        added[at] = NUMBERED if heading == NUMBERED else FOR_ALL
        for row, text in zip((header, *lines), (heading, *texts), strict=True):
            rows[row] = rows.get(row, {}) | {at: cell_of(text) or Cell("")}
    return grid._replace(rows=dict(sorted(rows.items())), added=added), chosen
