"""The two views of a forest: its sites in groups among the other places, and close up."""

from collections.abc import Callable, Sequence
from statistics import fmean

from engine.report.map.groups import groups
from engine.report.map.map_layout import SITE_SIZE, MapLayout, Point, first_view, pixels

_CLOSEST = 15
_MOST_NAMED = 60  # with more sites than this, one is named only when pointed at or searched for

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


def close_up(points: Sequence[Point], found: str | None = None) -> MapLayout:
    """Fitted to the sites, of which there must be one."""
    view = first_view([point for point in points if point.shape == "site"], _CLOSEST)
    sites = [point for point in points if point.shape == "site" and point.name != found]
    others = [point for point in points if point.shape != "site" and point.name != found]
    if len(sites) <= _MOST_NAMED:
        return MapLayout(view, [*_picked(points, found), *others, *sites], names_all=True)
    dots = [site._replace(size=11 if len(sites) <= 200 else 9) for site in sites]
    return MapLayout(view, [*_picked(points, found), *others], dots, names_all=True)


def _picked(points: Sequence[Point], found: str | None) -> list[Point]:
    return [point._replace(size=SITE_SIZE) for point in points if point.name == found]
