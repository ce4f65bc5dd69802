"""The lease price at which the choice of a site would flip."""

import math
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Literal

from engine.analysis.sides import Side, close_in, difference
from engine.analysis.study import Stored, Work
from engine.analysis.why.proofs import Proof
from engine.analysis.why.shortfalls import total
from engine.plan import Plan
from engine.scenario.chain import chain_of
from engine.scenario.editing.what_ifs import fix_lease, varied

MOST_SITES = 12  # unless they are named
_NOTICEABLE = 0.01  # of a product's demand


class Lease(Stored):
    """`break_even` is the proven range of the price below which the site is leased. Without one, `verdict` says why.

    The rest is what the best plan does once the choice has flipped: its other leases, and its change in deliveries.
    """

    site: str
    leased: bool
    price: float
    verdict: Literal["flips", "fixed", "placed", "needed", "barred", "useless", "unknown"]
    break_even: tuple[float, float] | None = None
    is_settled: bool = True
    added: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    deliveries: dict[str, float] = {}
    proof: Proof | None = None

    def with_later(self, later: "Lease") -> "Lease":
        """Both ranges are proven, so the price lies in their overlap."""
        if not (self.break_even and later.break_even):
            return later if later.verdict != "unknown" else self
        (low, high), (later_low, later_high) = self.break_even, later.break_even
        narrower = self if self.proof and high - low < later_high - later_low else later
        overlap = tuple(sorted((max(low, later_low), min(high, later_high))))
        return narrower.model_copy(update={"break_even": overlap, "is_settled": self.is_settled or later.is_settled})


def usual_sites(plan: Plan) -> tuple[str, ...]:
    """All, or else those likeliest to flip: the dearest per m³ that are leased, and the cheapest that are not."""
    if len(plan.sites) <= MOST_SITES:
        return tuple(row.site for row in plan.sites)
    free = [site for site in plan.scenario.sites if site.lease == "auto" and site.volume]
    ranked = [site.id for site in sorted(free, key=lambda site: site.lease_cost / site.volume + site.cut_cost)]
    halves = [site for site in ranked[::-1] if site in plan.leases], [s for s in ranked if s not in plan.leases]
    return tuple(site for pair in zip_longest(*halves) for site in pair if site)[:MOST_SITES]


def break_evens(work: Work, plan: Plan, base: Plan, sites: Sequence[str]) -> Iterator[tuple[Lease, ...]]:
    """`base` is `plan`, solved closely. It stands for one side of each choice, and the other side is solved."""
    scenario, found, sides = base.scenario, {}, {}
    for site in (chain_of(scenario).sites[name] for name in sites):
        lease = Lease(site=site.id, leased=site.id in plan.leases, price=site.lease_cost, verdict="fixed")
        if site.lease != "auto":
            found[site.id] = lease
        elif any(row.site == site.id for row in scenario.placements):
            found[site.id] = lease.model_copy(update={"verdict": "placed"})
        else:
            flipped = varied(scenario, fix_lease(scenario, site.id, "never" if site.id in base.leases else "always"))
            sides[Side(flipped, work.options.seconds, bound=math.inf if base.bound is None else base.bound)] = lease
    yield tuple(found.values())
    for ended in close_in(work, Side(scenario, 0, base), list(sides)):
        found |= {sides[side].site: _answer(sides[side], plan, base, side.plan) for side in ended if side.plan}
        yield tuple(found[site] for site in sites if site in found)


def _answer(lease: Lease, plan: Plan, base: Plan, flipped: Plan) -> Lease:
    is_held, change = lease.site in base.leases, difference(base, flipped)
    if change is None:
        verdict = ("needed" if is_held else "barred") if flipped.status == "infeasible" else "unknown"
        return lease.model_copy(update={"verdict": verdict, "is_settled": verdict != "unknown"})
    low, high = sorted(lease.price + (-end if is_held else end) for end in (change.low, change.high))
    if high <= 1e-5 * change.negligible + 1e-6 and not lease.leased:
        return lease.model_copy(update={"verdict": "useless"})
    now, then = (base, flipped) if is_held == lease.leased else (plan, base)
    moved = {
        row.product: total(then, row.product, "shipped") - total(now, row.product, "shipped") for row in now.demand
    }
    return lease.model_copy(
        update={
            "verdict": "flips",
            "break_even": (max(low, 0.0), max(high, 0.0)),
            "is_settled": change.is_settled,
            "proof": Proof.of(then, is_against_closer=now is base),
            "added": tuple(site for site in then.leases if site not in (*now.leases, lease.site)),
            "dropped": tuple(site for site in now.leases if site not in (*then.leases, lease.site)),
            "deliveries": {p: move for p, move in moved.items() if abs(move) > _NOTICEABLE * total(now, p, "target")},
        }
    )
