"""The audit's checks of roads and terminals."""

from itertools import product

from engine.plan.books import Books
from engine.plan.violations import Found, at_most, unless


def roads(b: Books) -> Found:
    built = set(b.decisions.roads)
    for site in dict.fromkeys([*(a.site for a in b.decisions.assignments), *(f.origin for f in b.decisions.flows)]):
        for road in b.chain.roads_to.get(site, ()):
            yield from unless(road in built, "built road", site, road)


def terminals(b: Books) -> Found:
    for terminal, period in product(b.chain.terminals.values(), b.chain.periods):
        where, share = (terminal.id, period), b.chain.share(terminal.id, period)
        keys = [(terminal.id, cargo, period) for cargo in b.chain.cargoes.takes[terminal.id]]
        received, sent = sum(b.received[key] for key in keys), sum(b.sent[key] for key in keys)
        if terminal.capacity is not None:
            yield from at_most(received, share * terminal.capacity, "terminal capacity", *where)
        yield from unless(bool(share) or not (received or sent), "shut terminal", *where)


CHECKS = (roads, terminals)
