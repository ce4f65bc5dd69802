"""Deadlines and quotas."""

import pyomo.core as pyo
from pyomo.repn import generate_standard_repn

from engine.model.builder import FOREST, Expression, Model
from engine.scenario.schema import Quota


def add(model: Model) -> None:
    model.elastic |= {"deadline", "period_least", "period_most", "total_least", "total_most"}
    for site in model.chain.sites.values():
        if site.cut_by:
            cut = sum(model.cut[site.id, period] for period in model.chain.span(None, site.cut_by))
            model.overall_rule("deadline", (site.id,), -cut <= -site.volume)
    for quota in model.chain.scenario.quotas:
        for window in model.chain.windows(quota):
            _limit(model, quota, window)


def _limit(model: Model, quota: Quota, window: tuple[str, ...]) -> None:
    places = model.chain.places_of(quota)
    amount = pyo.quicksum(_amount(model, quota, place, period) for place in places for period in window)
    name, rule, key = "period", model.rule, (quota.id, window[0])
    if window[1:]:
        name, rule, key = "total", model.overall_rule, (quota.id, "")
    if quota.least:
        under = model.variable("under_quota", key, quota.least if quota.penalty else 0)
        rule(f"{name}_least", key, -amount - under <= -quota.least)
        model.charge(under, cost=quota.penalty or 0)
    if quota.most is not None:
        over = model.variable("over_quota", key, _highest(amount) - quota.most if quota.penalty else 0)
        rule(f"{name}_most", key, amount - over <= quota.most)
        model.charge(over, cost=quota.penalty or 0)


def _amount(model: Model, quota: Quota, place: str, period: str) -> Expression:
    if place == FOREST:
        return model.variable("forest_quota", (quota.id, period), model.chain.all_wood)
    if quota.measure == "delivered":
        return model.received(place, quota.cargo or "", period)
    if quota.measure == "stock":
        cargoes = [quota.cargo] if quota.cargo else model.chain.stores[place].opening
        return sum(model.stock.get((place, cargo, period), 0) for cargo in cargoes)
    parts = model.chain.yields[place]
    share = sum(part.share for name, part in parts.items() if name == quota.cargo) if quota.cargo else 1
    return share * model.cut.get((place, period), 0) if share else 0


def _highest(amount: Expression) -> float:
    linear = generate_standard_repn(amount, quadratic=False)
    return float(sum(rate * each.ub for rate, each in zip(linear.linear_coefs, linear.linear_vars, strict=True)))
