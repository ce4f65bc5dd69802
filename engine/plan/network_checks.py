"""The audit's checks of roads, terminals, trains and what is open."""

from itertools import product

from engine.plan.books import TOLERANCE, Books
from engine.plan.violations import Found, at_most, is_whole, unless


def roads(b: Books) -> Found:
    built = set(b.decisions.roads)
    for site in sorted(b.active):
        for road in b.chain.roads_to.get(site, ()):
            yield from unless(road in built, "built road", site, road)


def terminals(b: Books) -> Found:
    for terminal, period in product(b.chain.terminals.values(), b.chain.periods):
        where, share = (terminal.id, period), b.chain.share(terminal.id, period)
        keys = [(terminal.id, cargo, period) for cargo in b.chain.cargoes.takes[terminal.id]]
        received, sent = sum(b.received[key] for key in keys), sum(b.sent[key] for key in keys)
        if terminal.capacity is not None:
            yield from at_most(received, share * terminal.capacity, "terminal capacity", *where)
        yield from unless(bool(share) or received + sent <= TOLERANCE, "shut terminal", *where)


def trains(b: Books) -> Found:
    for where in dict.fromkeys([*b.railed, *b.departures]):
        train, departures = b.chain.trains[where[0], where[1]], b.departures.get(where, 0)
        yield from at_most(b.railed[where], train.payload * departures, "train payload", *where)
        yield from unless(is_whole(departures), "whole departures", *where)
        yield from unless(departures <= train.most, "most departures", *where)


def facilities(b: Books) -> Found:
    for name, place in b.chain.facilities.items():
        yield from unless(place.open != "never" or name not in b.open, "never open", name)
        yield from unless(name in b.open or name not in b.active, "closed place", name)


CHECKS = (roads, terminals, trains, facilities)
