"""What the map of a plan shows: its places, and its flows under a filter."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from engine.plan import Plan
from engine.plan.decisions import Flow
from engine.plan.tables import SiteUse
from engine.report.map import many_sites
from engine.report.map.map_layout import (
    SITE_SIZE,
    MapLayout,
    Point,
    Route,
    bowed,
    first_view,
    has_many_sites,
    points_of,
)
from engine.report.map.shading import Shading
from engine.report.style import theme, words
from engine.scenario.cargoes import PLACES
from engine.scenario.chain import chain_of

_TRACK_ASIDE = 3  # pixels between a lane's cargoes and the dashed line of its trains
TRAIN = "Train or ship"
IDLE, DIMMED = "#a9cbb9", "#d0d4d0"  # a site that sends none of the flows shown: in the whole chain, and close up


class Filter(NamedTuple):
    """None is no filter. `place` is at either end of a flow."""

    period: str | None = None
    cargo: str | None = None
    place: str | None = None
    leased: bool | None = None

    def flows(self, plan: Plan) -> list[Flow]:
        return [
            flow
            for flow in plan.flows
            if self.period in (None, flow.period)
            and self.cargo in (None, flow.cargo)
            and self.place in (None, flow.origin, flow.destination)
        ]

    def sites(self, plan: Plan) -> list[SiteUse]:
        """The site that is searched for, whether leased or not, or else those that pass."""
        found = [use for use in plan.sites if use.site == self.place]
        return found or [use for use in plan.sites if self.leased in (None, use.leased)]

    def kept(self, plan: Plan, dots: Sequence[Point]) -> list[Point]:
        leases = set(plan.leases)
        return [dot for dot in dots if self.leased in (None, dot.name in leases)]

    @property
    def narrows_flows(self) -> bool:
        return bool(self.period or self.cargo or self.place)


EVERYTHING = Filter()


def layout(plan: Plan, chosen: Filter = EVERYTHING) -> MapLayout | None:
    """The whole chain. None where no place has coordinates."""
    if not (points := _marked(plan, list(points_of(plan)), chosen, IDLE)):
        return None
    if not has_many_sites(plan):
        return one_by_one(plan, chosen)
    shown, hubs = many_sites.whole(points, partial(_group, {use.site: use.cut for use in plan.sites}), chosen.place)
    ends = {point.name: point for point in points} | hubs
    routes = list(_routes(plan, chosen.flows(plan), ends, chosen.period, shown.view.zoom))
    return shown._replace(dots=chosen.kept(plan, shown.dots), routes=routes, shapes=plan.scenario.shapes)


def close_up(plan: Plan, shading: Shading, chosen: Filter = EVERYTHING) -> MapLayout:
    """The stands in their colours. Some site must have coordinates."""
    colours = shading.colours

    def shaded(site: Point) -> Point:
        if site.name not in colours:
            return site._replace(colour=theme.GREY, filled=False)
        return site._replace(colour=colours[site.name], note=f"{site.note}\n{shading.notes[site.name]}")

    points = _marked(plan, [shaded(p) if p.shape == "site" else p for p in points_of(plan)], chosen, DIMMED)
    shown = many_sites.close_up(points, plan.scenario.shapes, chosen.place)
    is_site_found = any(use.site == chosen.place for use in plan.sites)
    flows = chosen.flows(plan) if is_site_found else []  # a line from each site would hide the sites
    routes = _routes(plan, flows, {point.name: point for point in points}, chosen.period, shown.view.zoom)
    return shown._replace(dots=chosen.kept(plan, shown.dots), routes=list(routes))


def one_by_one(plan: Plan, chosen: Filter = EVERYTHING) -> MapLayout:
    """Each site in full size, with its own flows. Some place must have coordinates."""
    points = [point._replace(size=SITE_SIZE) if point.shape == "site" else point for point in points_of(plan)]
    view, ends = first_view(points), {point.name: point for point in points}
    routes = list(_routes(plan, chosen.flows(plan), ends, chosen.period, view.zoom))
    return MapLayout(view, points, routes=routes, shapes=plan.scenario.shapes)


def has_close_up(plan: Plan) -> bool:
    """A few sites with no polygons are clear enough in the whole chain."""
    is_wanted = has_many_sites(plan) or bool(plan.scenario.shapes.sites)
    return is_wanted and any(site.lat is not None for site in plan.scenario.sites)


def unmapped(plan: Plan) -> int:
    """How many places have no coordinates."""
    return sum(place.lat is None for table in PLACES for place in getattr(plan.scenario, table))


def _marked(plan: Plan, points: list[Point], chosen: Filter, idle: str) -> list[Point]:
    """The place that is searched for stands out, and a site that sends none of the flows chosen is `idle`."""
    senders = {flow.origin for flow in chosen.flows(plan)}

    def colour(point: Point) -> str:
        if point.name == chosen.place:
            return theme.ORANGE
        is_idle = point.shape == "site" and point.filled and chosen.narrows_flows and point.name not in senders
        return idle if is_idle else point.colour

    return [point._replace(colour=colour(point)) for point in points]


def _group(cuts: Mapping[str, float], members: list[Point]) -> Point:
    leased, cut = sum(site.filled for site in members), sum(cuts[site.name] for site in members)
    colours = {site.colour for site in members}
    colour = next(colour for colour in (theme.GREEN, IDLE, theme.GREY) if colour in colours)
    note = f"{words.count(len(members), 'site')} around {members[0].name}: {words.number(cut)} m³ cut"
    return Point(f"{leased:,} of {len(members):,} leased", (0, 0), "site", colour, bool(leased), note)


def _routes(
    plan: Plan, flows: list[Flow], ends: Mapping[str, Point], period: str | None, zoom: float
) -> Iterator[Route]:
    """One for each cargo between two ends. A group of sites is one end, and trains add a dashed one."""
    totals: dict[tuple[Point, Point], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    origins = defaultdict(set)
    for flow in flows:
        if flow.origin in ends and flow.destination in ends:
            pair = ends[flow.origin], ends[flow.destination]
            totals[pair][flow.cargo] += flow.quantity
            origins[pair, flow.cargo].add(flow.origin)
    colours, unit = theme.cargo_colours(plan.scenario), chain_of(plan.scenario).unit
    largest = _largest(plan, ends, by_period=period is not None)
    for pair, cargoes in totals.items():
        widths = {cargo: round(1 + 6 * quantity / largest, 1) for cargo, quantity in cargoes.items()}
        edge = -sum(widths.values()) / 2
        for cargo, width in widths.items():
            first, *more = origins[pair, cargo]
            origin = words.count(len(more) + 1, "site") if more else first
            note = f"{origin} → {pair[1].name}\n{words.cargo(cargo)}: {words.number(cargoes[cargo])} {unit(cargo)}"
            path = bowed(pair[0].position, pair[1].position, edge + width / 2, zoom)
            edge += width
            yield Route(path, cargo, colours[cargo], width, cargoes[cargo], note)
        if note := _departures(plan, pair[0].name, pair[1].name, period):
            path = bowed(pair[0].position, pair[1].position, edge + _TRACK_ASIDE, zoom)
            yield Route(path, "", theme.INK, 2.5, sum(cargoes.values()), note, dashed=True)


def _departures(plan: Plan, origin: str, destination: str, period: str | None) -> str:
    """Blank where no train or ship goes."""
    own = [
        d for d in plan.departures if (d.origin, d.destination) == (origin, destination) and period in (None, d.period)
    ]
    trips, carried = sum(d.departures for d in own), sum(d.quantity for d in own)
    return f"{origin} → {destination}\n{TRAIN}: {words.count(trips, 'departure')}, {words.number(carried)} m³" * bool(
        trips
    )


def _largest(plan: Plan, ends: Mapping[str, Point], *, by_period: bool) -> float:
    """The widest route under no filter, so that widths can be compared from one period or cargo to the next."""
    totals: dict[tuple[object, ...], float] = defaultdict(float)
    for flow in plan.flows:
        if flow.origin in ends and flow.destination in ends:
            totals[ends[flow.origin], flow.destination, flow.cargo, flow.period if by_period else ""] += flow.quantity
    return max(totals.values(), default=0) or 1
