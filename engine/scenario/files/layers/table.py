"""A layer, or a table with a WKT column, as a grid: each feature is a row, with its centre as coordinates."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from pyproj import Geod

from engine.scenario import limits
from engine.scenario.files.books.book import cell_of
from engine.scenario.files.layers import wkt
from engine.scenario.files.layers.features import FEATURE_ID
from engine.scenario.files.layers.formats import WKT, NoSystem
from engine.scenario.files.layers.placing import Placed, placed
from engine.scenario.files.layers.reading import Layer
from engine.scenario.files.tabular.cells import Cell, Cells, Grid, is_figure
from engine.scenario.files.tabular.headers import column_named
from engine.scenario.problems import refusal, shown
from engine.scenario.sheets import flat_columns

_SHAPEFILE_NAME = 10  # characters
_OF_THE_GIS = re.compile(r"(?i)(shape|geom\w*)[._ ]+(st)?(area|le(n|ng|ngth)?)\W*")
_UNREADABLE = "This geometry cannot be read. A spreadsheet cuts a long one short, so import the layer itself."


class Mapped(NamedTuple):
    """`polygons` are by their row. `system` and `turned` are as in Placed."""

    grid: Grid
    polygons: Mapping[int, Any]
    system: str
    turned: tuple[float, float] | None


def of_layer(layer: Layer, table: str) -> Mapped:
    """A position in the geometry wins over one in the columns."""
    columns = {name: own for name, own in layer.attributes.items() if not _OF_THE_GIS.fullmatch(name)}
    if layer.driver == "ESRI Shapefile":
        columns = {_in_full(name, table): own for name, own in columns.items()}
    if layer.driver in ("GeoJSON", "KML") and FEATURE_ID in columns:
        columns = _with_own_ids(columns, table)
    if any(shape is not None for shape in layer.geometries):
        columns = {name: own for name, own in columns.items() if _field(name, table) not in ("lat", "lon")}
    if len(columns) * len(layer.geometries) > limits.CELLS:
        raise refusal(f"The layer is past the limit of {limits.CELLS:,} cells. Export fewer columns or features.")
    rows = {1: dict(enumerate(map(Cell, columns), 1))}
    for at in range(len(layer.geometries)):
        cells = (_cell(own[at]) for own in columns.values())
        rows[at + 2] = {column: cell for column, cell in enumerate(cells, 1) if cell}
    grid = Grid("", rows, properties=[*map(shown, columns), "lat", "lon"])
    found = Placed(layer.geometries, layer.system, layer.turned)
    return _mapped(grid, 1, list(rows)[1:], found, len(columns) + 1 if _needs_position(rows[1], table) else 0)


def of_wkt(grid: Grid, at: int, table: str, system: str, *, swap: bool) -> tuple[Mapped, Placed]:
    """Column `at` has the geometries. Coordinates in columns of their own win, and need no system."""
    texts = {row: cells[at].text for row, cells in grid.rows.items() if at in cells}
    first = next(row for row, text in texts.items() if WKT.match(text))
    above = (row for row in texts if row < first and not any(map(is_figure, grid.rows[row].values())))
    header = max(above, default=max((row for row in texts if row < first), default=0))
    lines = [row for row in texts if row > header]
    shapes, own = wkt.geometries([texts[row] for row in lines])
    rows = {row: {c: cell for c, cell in cells.items() if c != at or row < header} for row, cells in grid.rows.items()}
    column = max(map(max, grid.rows.values())) + 1 if header and _needs_position(rows[header], table) else 0
    try:
        found = placed(shapes, own, system, swap=swap)
    except NoSystem:
        if column or system:
            raise
        found = Placed(np.full(len(lines), None))
    for row in (row for row, shape in zip(lines, shapes, strict=True) if shape is None and column):
        rows[row][column] = Cell(shown(texts[row]), fault=_UNREADABLE)
    grid = grid._replace(rows=rows, added=dict.fromkeys((column, column + 1), "geometry") if column else {})
    return _mapped(grid, header, lines, found, column), found


def _mapped(grid: Grid, header: int, lines: Sequence[int], found: Placed, at: int) -> Mapped:
    """The latitude goes in column `at` unless that is 0, and the longitude beside it."""
    shapes = shapely.make_valid(found.geometries, method="structure")
    rows, polygons, areas, earth = dict(grid.rows), {}, {}, Geod(ellps="WGS84")
    if at:
        rows[header] = rows[header] | {at: Cell("lat"), at + 1: Cell("lon")}
    for row, shape, centre in zip(lines, shapely.orient_polygons(shapes), shapely.centroid(shapes), strict=True):
        if shape is not None and at:
            position = {at: _cell(round(centre.y, 7)), at + 1: _cell(round(centre.x, 7))}
            rows[row] = rows[row] | {column: cell for column, cell in position.items() if cell}
        if shape is not None and shape.area:
            parts = (part for part in shapely.get_parts(shape) if part.area)
            polygons[row], areas[row] = shape, sum(earth.geometry_area_perimeter(part)[0] for part in parts) / 1e4
    grid = grid._replace(rows={row: cells for row, cells in rows.items() if cells}, areas=areas)
    return Mapped(grid, polygons, found.system, found.turned)


def _field(heading: str, table: str) -> str:
    return match.column.name if (match := column_named(table, heading, "")) else ""


def _needs_position(header: Cells, table: str) -> bool:
    return "lat" in flat_columns(table) and not any(_field(cell.text, table) == "lat" for cell in header.values())


def _in_full(name: str, table: str) -> str:
    """A shapefile cuts a column's name short, as in unemployme. What is left of volume_per_ha may have been acres."""
    if len(name) != _SHAPEFILE_NAME or name.lower() in flat_columns(table):
        return name
    fields = {column.field.name for field, column in flat_columns(table).items() if field.startswith(name.lower())}
    return fields.pop() if len(fields) == 1 else name


def _with_own_ids(columns: dict[str, list[Any]], table: str) -> dict[str, list[Any]]:
    """The features' own ids are their names, unless they are numbers and a property could be the name instead."""
    ids, others = columns[FEATURE_ID], {name: own for name, own in columns.items() if name != FEATURE_ID}
    if any(_field(name, table) == "id" for name in others):
        return others
    has_rival = any(len(set(map(str, own))) == len(ids) for name, own in others.items() if not _field(name, table))
    is_numbered = all(re.fullmatch(r"(.*\.)?\d+", str(own)[-80:]) for own in ids)  # as 7 or "stands.7"
    return columns if is_numbered and has_rival else others | {"id": ids}


def _cell(value: Any) -> Cell | None:
    if isinstance(value, str):
        return cell_of(value.encode(errors="replace").decode())
    if isinstance(value, float) or (isinstance(value, int) and abs(value) <= limits.NUMBER):
        return cell_of(value) if value == value else None
    return None if value is None else Cell(shown(value))
