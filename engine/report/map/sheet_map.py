"""What the map of a data page shows: the places and crews' homes of sheets that may be half filled in."""

from collections.abc import Collection, Iterator
from itertools import cycle

from engine.report.map import many_sites
from engine.report.map.map_layout import FEW_SITES, PLACE_SIZE, SITE_SIZE, MapLayout, Point, first_view, position
from engine.report.style import theme, words
from engine.scenario.cargoes import PLACES
from engine.scenario.problems import shown
from engine.scenario.sheets import Sheets, shapes_of


def layout(sheets: Sheets, first: str, search: str = "") -> MapLayout | None:
    """The places of the table `first` stand out. Many sites are seen close up on their own page, and else in groups."""
    points = list(points_in(sheets, (first, "terminals") if first == "plants" else (first,)))
    sites = [point for point in points if point.shape == "site"]
    shapes = shapes_of(sheets)
    if len(sites) <= FEW_SITES and not (sites and shapes.sites and first == "sites"):
        return MapLayout(first_view(points), points, shapes=shapes) if points else None
    found = next((point.name for point in points if point.name.casefold() == search.strip().casefold()), None)
    colour = theme.GREEN if first == "sites" else theme.GREY
    points = [p._replace(colour=colour, size=PLACE_SIZE) if p.shape == "site" else p for p in points]
    points = [p._replace(colour=theme.ORANGE) if p.name == found else p for p in points]
    if first == "sites":
        return many_sites.close_up(points, shapes, found)
    return many_sites.whole(points, _group, found)[0]._replace(shapes=shapes)


def points_in(sheets: Sheets, first: Collection[str]) -> Iterator[Point]:
    for table in sorted((*PLACES, "machines"), key=lambda table: table not in first):
        palette = cycle(theme.SITE_COLOURS if table == "sites" else theme.SUPPLIER_COLOURS)
        shape, size = "home" if table == "machines" else table[:-1], SITE_SIZE if table == "sites" else PLACE_SIZE
        for row, colour in zip(sheets[table].values(), palette, strict=False):
            lat, lon = row.get("lat", ""), row.get("lon", "")
            if not isinstance(lat, str) and not isinstance(lon, str) and abs(lat) <= 90 and abs(lon) <= 180:
                colour = theme.CARGO_COLOURS.get(str(row.get("product")), colour) if table in first else theme.GREY
                yield Point(shown(row.get("id")), position(lat, lon), shape, colour, True, words.title(shape), size)


def _group(members: list[Point]) -> Point:
    return members[0]._replace(name=words.count(len(members), "site"), note=f"Around {members[0].name}")
