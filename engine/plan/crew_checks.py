"""The audit's checks of one go."""

from collections import Counter

from engine.plan.books import Books
from engine.plan.violations import Found, at_most, unless


def one_go(b: Books) -> Found:
    for a in b.decisions.assignments:
        yield from unless(a.machine in b.chain.crews or not a.carries_on, "carrying on", a.machine, a.site, a.period)
    entries: Counter[str] = Counter()
    ends = set()
    for crew, periods in b.chain.crews.items():
        stands_at = b.chain.machines[crew].start_site
        for period in periods:
            visits = b.units.get((crew, 1, period), [])
            for order, a in enumerate(visits):
                is_there = order == 0 and a.site == stands_at
                yield from unless(is_there or not a.carries_on, "carrying on", crew, a.site, period)
                entries[a.site] += not a.carries_on or period == periods[0]
            stands_at = visits[-1].site if visits else None
        ends.add(stands_at if periods else None)
    for name, count in entries.items():
        if not (site := b.chain.sites[name]).in_parts:
            yield from unless(count <= 1, "one entry", name)
            yield from at_most(0 if name in ends else site.volume, b.cut(name), "whole stand", name)
