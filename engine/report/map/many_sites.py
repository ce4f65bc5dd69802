"""The two views of a forest: its sites in groups among the other places, and close up."""

from collections.abc import Callable, Sequence
from math import inf
from statistics import fmean

from engine.report.map import outlines
from engine.report.map.groups import groups
from engine.report.map.map_layout import SITE_SIZE, MapLayout, Point, first_view, pixels, position
from engine.scenario.shapes import Shapes

_CLOSEST = 15
_DOT_SIZES = (60, 14), (200, 10), (inf, 7)  # up to so many sites, so many pixels

Describe = Callable[[list[Point]], Point]


def whole(points: Sequence[Point], describe: Describe, found: str | None = None) -> tuple[MapLayout, dict[str, Point]]:
    """With the group of each site. `describe` makes one point of several, and its position is set here."""
    view = first_view(points)
    sites = [point for point in points if point.shape == "site" and point.name != found]
    hubs: list[Point] = []
    hub_of: dict[str, Point] = {}
    for numbers in groups([pixels(site.position, view.zoom) for site in sites]):
        members = [sites[number] for number in numbers]
        middle = fmean(site.position[0] for site in members), fmean(site.position[1] for site in members)
        hubs.append((describe(members) if members[1:] else members[0])._replace(position=middle, size=SITE_SIZE))
        hub_of |= {site.name: hubs[-1] for site in members}
    others = [point for point in points if point.shape != "site" and point.name != found]
    dots = [site._replace(size=7) for site in sites]
    return MapLayout(view, [*_picked(points, found), *others, *hubs], dots, names_all=True), hub_of


def close_up(points: Sequence[Point], shapes: Shapes, found: str | None = None) -> MapLayout:
    """Fitted to the sites, of which there must be one. A site with a polygon is put inside it."""
    polygons, sites, edges = outlines.stands(shapes), [], []
    for site in (point for point in points if point.shape == "site"):
        if (polygon := polygons.get(site.name)) is None:
            sites.append(site)
            continue
        inside, (west, south, east, north) = polygon.point_on_surface(), polygon.bounds
        sites.append(site._replace(position=position(inside.y, inside.x)))
        edges += [site._replace(position=position(south, west)), site._replace(position=position(north, east))]
    size = next(size for most, size in _DOT_SIZES if len(sites) <= most)
    if polygons:
        size = size * 2 // 3  # so that it does not hide the neighbours
    dots = [site._replace(size=size) for site in sites if site.name != found]
    others = [point for point in points if point.shape != "site" and point.name != found]
    view = first_view([*sites, *edges], _CLOSEST)
    return MapLayout(view, [*_picked(points, found), *others], dots, names_all=True, shapes=shapes, names_dots=True)


def _picked(points: Sequence[Point], found: str | None) -> list[Point]:
    return [point._replace(size=SITE_SIZE) for point in points if point.name == found]
