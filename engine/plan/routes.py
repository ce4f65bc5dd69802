"""The order of a row's visits. It changes no figure but the km moved, so it is chosen to keep those short."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import combinations

from engine.scenario.chain import Chain
from engine.scenario.lanes import distance
from engine.scenario.schema import Machine

Km = Callable[[str | None, str | None], float]

_SHORTER = 1e-9  # km


def route(
    chain: Chain, machine: Machine, sites: Mapping[str, list[str]], carried: Mapping[str, str], unfinished: set[str]
) -> dict[str, list[str]]:
    """Each period's sites in order.

    Where a crew carries on, at the site in `carried`, that comes first, and last in the period before. A site that it
    leaves `unfinished` is its very last.
    """

    @cache
    def km(a: str | None, b: str | None) -> float:
        return distance(chain.sites[a], chain.sites[b]) if a and b else 0.0

    start = machine.start_site if machine.id in chain.crews else None
    stops: list[str | None] = [start]
    free, periods = [], list(sites)  # for each period, the places in `stops` whose sites may be exchanged
    for period, following in zip(periods, (*periods[1:], ""), strict=False):
        own, first = sites[period], carried.get(period)
        last = carried.get(following) if following else next((site for site in own if site in unfinished), None)
        continued = (site for site in reversed(own) if site in sites.get(following, ()) and site != stops[-1])
        order = list(_nearest_first(km, own, first or stops[-1], last if last in own else next(continued, None)))
        free.append([len(stops) + at for at, site in enumerate(order) if site not in (first, last)])
        stops += order
    if machine.owned + machine.rentable == 1:  # several units would each have a route of their own
        _exchange(km, stops, free)
    ordered = (site for site in stops[1:] if site)
    return {period: [next(ordered) for _ in own] for period, own in sites.items()}


def _nearest_first(km: Km, sites: list[str], start: str | None, last: str | None) -> Iterator[str]:
    left, here = [site for site in sites if site != last], start or sites[0]
    while left:
        here = min((site != here, km(here, site), at, site) for at, site in enumerate(left))[-1]
        left.remove(here)
        yield here
    if last:
        yield last


def _exchange(km: Km, stops: list[str | None], free: list[list[int]]) -> None:
    """Swap two visits of a period for as long as that shortens the route."""

    def around(*places: int) -> float:
        legs = {leg for at in places for leg in (at - 1, at) if leg + 1 < len(stops)}
        return sum(km(stops[leg], stops[leg + 1]) for leg in legs)

    has_changed = True
    while has_changed:
        has_changed = False
        for i, j in (pair for places in free for pair in combinations(places, 2)):
            before = around(i, j)
            stops[i], stops[j] = stops[j], stops[i]
            if around(i, j) < before - _SHORTER:
                has_changed = True
            else:
                stops[i], stops[j] = stops[j], stops[i]
