"""What the map of the crews shows: each one's home, and its sites in working order."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.plan import Plan
from engine.report.exhibits import table_of
from engine.report.map.map_layout import SITE_SIZE, MapLayout, Point, Position, Route, first_view, position
from engine.report.plan import schedule
from engine.report.plan.frames import Table
from engine.report.plan.schedule import Crew
from engine.report.style import theme, words
from engine.scenario.chain import chain_of
from engine.scenario.schema import Machine, Site

FROM_HOME = "Home to first site"
_CLOSEST, _STOP_SIZE = 15, 19
_MOST_STOPS, _DOT_SIZE = 200, 6  # more are dots without numbers
_FAR = 2  # steps of zoom: homes that shrink the sites by more are left out of the first view


def travelling(plan: Plan) -> list[Crew]:
    """The crews that move or have a home, and work on a site that is on the map."""
    sites = chain_of(plan.scenario).sites
    return [
        crew
        for crew in schedule.crews(plan)
        if (crew.machine.moves or spot(crew.machine)) and any(spot(sites[stop.site]) for stop in crew.stops)
    ]


def spot(place: Machine | Site) -> Position | None:
    return None if place.lat is None or place.lon is None else position(place.lat, place.lon)


def path(plan: Plan, crew: Crew) -> list[Position]:
    """Its sites in order, from where it stands at the start. Those without coordinates are left out."""
    chain = chain_of(plan.scenario)
    start = crew.machine.start_site if crew.machine.id in chain.crews else None
    return [at for site in (start, *(stay.site for stay in crew.stays)) if site and (at := spot(chain.sites[site]))]


def layout(plan: Plan, crews: Sequence[Crew], *, close_up: bool = False) -> MapLayout:
    """`crews` are some of those that are `travelling`. A `close_up` is fitted to their sites alone."""
    inks = schedule.colours(plan)
    homes = list(_homes(crews, inks))
    stops = [point for crew in crews for point in _stops(plan, crew, inks[crew.name])]
    routes = [route for crew in crews for route in _routes(plan, crew, inks[crew.name])]
    view = first_view(stops if close_up else [*homes, *stops], _CLOSEST)
    if len(stops) > _MOST_STOPS:
        dots = [stop._replace(size=_DOT_SIZE) for stop in stops]
        routes = [route._replace(width=1) for route in routes]
        return MapLayout(view, homes, dots, routes, names_all=True, shapes=plan.scenario.shapes, names_dots=True)
    return MapLayout(view, [*homes, *stops], routes=routes, names_all=True, shapes=plan.scenario.shapes)


def are_homes_far(plan: Plan, crews: Sequence[Crew]) -> bool:
    """Whether a map that holds the homes would leave the sites too small to tell apart."""
    is_one_spot = len({at for crew in crews for at in path(plan, crew)}) == 1
    return not is_one_spot and layout(plan, crews, close_up=True).view.zoom > layout(plan, crews).view.zoom + _FAR


def _homes(crews: Sequence[Crew], inks: dict[str, str]) -> Iterator[Point]:
    """Crews that share a home share its marker."""
    for at in dict.fromkeys(at for crew in crews if (at := spot(crew.machine))):
        names = [crew.name for crew in crews if spot(crew.machine) == at]
        colour = theme.INK if names[1:] else inks[names[0]]
        yield Point(words.some(names, 2), at, "home", colour, True, "Home", SITE_SIZE)


def _stops(plan: Plan, crew: Crew, colour: str) -> Iterator[Point]:
    """A site that the crew comes back to has the number of its first stay."""
    sites, stays = chain_of(plan.scenario).sites, crew.stays
    for site in dict.fromkeys(stay.site for stay in stays):
        own = [stay for stay in stays if stay.site == site]
        if at := spot(sites[site]):
            note = "\n".join(f"{crew.name}, stop {stay.number}: {schedule.when(stay)}" for stay in own)
            yield Point(site, at, "site", colour, True, note, _STOP_SIZE, str(own[0].number))


def _routes(plan: Plan, crew: Crew, colour: str) -> Iterator[Route]:
    corners, note = path(plan, crew), f"{crew.name} moves {words.number(crew.km)} km in all"
    if home := spot(crew.machine):
        yield Route((home, corners[0]), "", colour, 1.5, 0, f"{crew.name}\n{FROM_HOME}", dashed=True)
    for leg in (leg for leg in pairwise(corners) if leg[0] != leg[1]):
        yield Route(leg, "", colour, 2.5, 0, note)


def finding(plan: Plan, crews: Sequence[Crew]) -> str:
    noun = words.site(plan.scenario)
    km = words.number(total := sum(crew.km for crew in crews), int(total < 10))
    if not crews[1:]:
        return f"{crews[0].name} moves {km} km, and works {words.count(len({s.site for s in crews[0].stops}), noun)}."
    furthest = max(crews, key=lambda crew: crew.km)
    most = f" {furthest.name} moves most: {words.number(furthest.km, int(total < 10))} km." * bool(total)
    return f"{len(crews):,} crews move {km} km between {noun}s.{most}"


def table(plan: Plan, crews: Sequence[Crew]) -> Table:
    """Each crew's travel. Its distance from home is an average over its hours."""
    chain, rows = chain_of(plan.scenario), []
    for crew in crews:
        away = sum(stop.hours * chain.home_km(crew.machine.id, stop.site) for stop in crew.stops)
        from_home = away / sum(stop.hours for stop in crew.stops) if spot(crew.machine) else float("nan")
        rows.append((crew.name, len({stop.site for stop in crew.stops}), crew.km, from_home))
    found = table_of(["Crew"], {"Sites": 0, "Moved (km)": 0, "From home (km)": 0}, rows)
    return found if any(spot(crew.machine) for crew in crews) else found.without(3)
