"""The audit's checks of quotas, deadlines and frozen periods."""

from engine.plan.books import Books
from engine.plan.violations import Found, at_most, unless


def quotas(b: Books) -> Found:
    for quota in (quota for quota in b.chain.scenario.quotas if not quota.penalty):
        for window in b.chain.windows(quota):
            amount = b.measured(quota, window)
            yield from at_most(quota.least or 0, amount, "quota's least", quota.id, window[-1])
            if quota.most is not None:
                yield from at_most(amount, quota.most, "quota's most", quota.id, window[-1])


def deadlines(b: Books) -> Found:
    for site in b.chain.sites.values():
        if site.cut_by:
            cut = sum(b.output.get((site.id, "harvester", period), 0) for period in b.chain.span(None, site.cut_by))
            yield from at_most(site.volume, cut, "deadline", site.id)
            yield from unless(site.id in b.decisions.leases, "deadline", site.id)


def frozen(b: Books) -> Found:
    for where in b.visits:
        yield from unless(where[2] not in b.chain.frozen or where in b.chain.placed, "frozen period", *where)


CHECKS = (quotas, deadlines, frozen)
