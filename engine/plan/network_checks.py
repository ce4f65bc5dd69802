"""The audit's checks of roads."""

from engine.plan.books import Books
from engine.plan.violations import Found, unless


def roads(b: Books) -> Found:
    built = set(b.decisions.roads)
    for site in dict.fromkeys([*(a.site for a in b.decisions.assignments), *(f.origin for f in b.decisions.flows)]):
        for road in b.chain.roads_to.get(site, ()):
            yield from unless(road in built, "built road", site, road)


CHECKS = (roads,)
