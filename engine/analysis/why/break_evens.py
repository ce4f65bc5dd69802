"""The price at which the choice of a site would flip, or that of an asset: a road, a terminal or a plant."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Literal

from pydantic import AliasChoices, Field

from engine.analysis.sides import Side, close_in, difference
from engine.analysis.study import Work
from engine.analysis.why.effects import Effects, chosen_in, effects
from engine.analysis.why.proofs import Proof
from engine.analysis.why.remedies import round_up
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.scenario import Scenario, limits, set_values
from engine.scenario.chain import chain_of
from engine.scenario.editing.paths import path_to
from engine.scenario.editing.what_ifs import fix_lease, fix_open, varied

MOST_SITES = MOST_ASSETS = 12  # unless they are named

Kind = Literal["site", "road", "terminal", "plant"]
Verdict = Literal["flips", "fixed", "placed", "due", "needed", "barred", "useless", "unknown"]


class BreakEven(Effects):
    """`break_even` is the proven range of the price below which it is worth having. Without one, `verdict` says why.

    The price of a terminal or a plant is its fixed cost for a period. The effects are those of flipping the choice.
    """

    name: str = Field(validation_alias=AliasChoices("name", "site"))  # the second names are in older workspaces
    is_chosen: bool = Field(validation_alias=AliasChoices("is_chosen", "leased"))
    kind: Kind = "site"
    price: float
    verdict: Verdict
    break_even: tuple[float, float] | None = None

    def with_later(self, later: "BreakEven") -> "BreakEven":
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
    free = [site for site in plan.scenario.sites if site.lease == "auto" and site.volume and not site.cut_by]
    ranked = [site.id for site in sorted(free, key=lambda site: site.lease_cost / site.volume + site.cut_cost)]
    halves = [site for site in ranked[::-1] if site in plan.leases], [s for s in ranked if s not in plan.leases]
    return tuple(site for pair in zip_longest(*halves) for site in pair if site)[:MOST_SITES]


def assets(scenario: Scenario) -> tuple[str, ...]:
    """The terminals, the plants with a fixed cost or a choice to make, and the roads with a cost, dearest first."""
    plants = (plant for plant in scenario.plants if plant.fixed_cost or plant.open != "always")
    roads = sorted((road for road in scenario.roads if road.cost), key=lambda road: -road.cost)
    return *(row.id for row in scenario.terminals), *(row.id for row in plants), *(row.id for row in roads)


def priced(scenario: Scenario, name: str) -> tuple[Kind, float]:
    chain = chain_of(scenario)
    if name in chain.sites:
        return "site", chain.sites[name].lease_cost
    if name in chain.roads:
        return "road", chain.roads[name].cost
    return "plant" if name in chain.plants else "terminal", chain.facilities[name].fixed_cost


def flipped(scenario: Scenario, name: str, *, is_chosen: bool) -> Scenario:
    """With the other choice. A road has no rule to force or bar it, so it becomes free or prohibitively dear."""
    chain, rule = chain_of(scenario), "never" if is_chosen else "always"
    if name in chain.roads:
        all_sales = sum(sale.target * sale.price.highest for sale in chain.sales.values())
        prohibitive = min(round_up(10 * (all_sales + chain.roads[name].cost)), limits.NUMBER)
        return set_values(scenario, {path_to("roads", "cost", name): prohibitive if is_chosen else 0})
    return varied(scenario, (fix_lease if name in chain.sites else fix_open)(scenario, name, rule))


def break_evens(work: Work, plan: Plan, base: Plan, names: Sequence[str]) -> Iterator[tuple[BreakEven, ...]]:
    """`base` is `plan`, solved closely. It stands for one side of each choice, and the other side is solved."""
    scenario, found, sides = base.scenario, {}, {}
    for name in names:
        (kind, price), verdict = priced(scenario, name), _settled_by_rule(scenario, name)
        asked = BreakEven(name=name, kind=kind, is_chosen=name in chosen_in(plan), price=price, verdict=verdict)
        if verdict != "unknown":
            found[name] = asked
            continue
        other = flipped(scenario, name, is_chosen=name in chosen_in(base))
        # A lease that is fixed only narrows the choice, so the base's bound still holds.
        bound = base.bound if kind == "site" and base.bound is not None else math.inf
        sides[Side(other, work.options.seconds, bound=bound)] = asked
    yield tuple(found.values())
    for ended in close_in(work, Side(scenario, 0, base), list(sides)):
        found |= {sides[side].name: _answer(sides[side], plan, base, side.plan) for side in ended if side.plan}
        yield tuple(found[name] for name in names if name in found)


def _settled_by_rule(scenario: Scenario, name: str) -> Verdict:
    if (site := chain_of(scenario).sites.get(name)) is None:
        return "unknown"
    if site.lease != "auto":
        return "fixed"
    if site.cut_by:
        return "due"
    return "placed" if any(row.site == name for row in scenario.placements) else "unknown"


def _answer(asked: BreakEven, plan: Plan, base: Plan, other: Plan) -> BreakEven:
    is_held, change = asked.name in chosen_in(base), difference(base, other)
    if change is None or (is_held and asked.name in chosen_in(other)):  # a road, at its prohibitive cost
        is_proven = other.status in ("infeasible", "optimal")
        verdict = ("needed" if is_held else "barred") if is_proven else "unknown"
        return asked.model_copy(update={"verdict": verdict, "is_settled": is_proven})
    payments = len(base.scenario.periods) if asked.kind in ("terminal", "plant") else 1
    paid = 0 if asked.kind == "road" and not is_held else asked.price
    low, high = sorted(paid + (-end if is_held else end) / payments for end in (change.low, change.high))
    if high < 0.5 and not asked.is_chosen:
        return asked.model_copy(update={"verdict": "useless"})
    before, after = (base, other) if is_held == asked.is_chosen else (plan, _as_flipped(base, asked))
    found = {"verdict": "flips", "break_even": (max(low, 0.0), max(high, 0.0)), "is_settled": change.is_settled}
    proof = Proof.of(after, is_against_closer=before is base)
    return asked.model_copy(update=found | {"proof": proof} | effects(before, after, asked.name))


def _as_flipped(base: Plan, asked: BreakEven) -> Plan:
    """A closer solve that made the other choice by itself. Where that is a road, it now gets it for nothing."""
    assert base.bound is not None
    moved = carried_over(base.to_data(), flipped(base.scenario, asked.name, is_chosen=asked.is_chosen))
    return replace(moved, bound=base.bound + asked.price * (asked.kind == "road" and not asked.is_chosen))
