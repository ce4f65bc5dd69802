"""The forest roads, as a crew or a driver needs to know them."""

from itertools import groupby

from engine.report.style import words
from engine.scenario.chain import Chain


def closed(chain: Chain, site: str, since: str | None = None) -> str:
    """When nothing can leave it, such as "Apr to May, Nov". Blank if never."""
    runs = groupby(chain.span(since, None), lambda period: (site, period) in chain.closed_roads)
    spans = [list(periods) for is_closed, periods in runs if is_closed]
    return ", ".join(words.span(periods[0], periods[-1]) for periods in spans)


def name(chain: Chain, site: str) -> str:
    """Blank for the public network."""
    road = chain.sites[site].road
    return f"{road}{' (to be built)' * bool(chain.roads[road].cost)}" if road else ""
