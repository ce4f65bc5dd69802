"""The score, and the ε budgets on the other objectives (Eq 7-11, 80, 86-88)."""

import pyomo.core as pyo

from engine.model.builder import Model

SOCIAL_UNITS = 1000  # an hour's share of the jobs scale is small enough for a solver to drop


def add(model: Model) -> None:
    chain, budgets = model.chain, model.chain.scenario.budgets
    model.pyomo.score = pyo.Objective(expr=model.total("revenue") - model.total("cost"), sense=pyo.maximize)
    if budgets.co2 is not None:
        model.rule("co2_budget", ("all",), model.total("co2") <= budgets.co2)
    if budgets.lost_demand is not None:
        model.rule("lost_demand_budget", ("all",), model.total("lost_demand") <= budgets.lost_demand)
    if budgets.social is not None:
        scales = {"jobs": chain.jobs_scale, "development": chain.development_scale}
        shortfall = sum(1 - model.total(account) * (1 / scale) for account, scale in scales.items() if scale)
        model.rule("social_budget", ("all",), SOCIAL_UNITS * shortfall <= SOCIAL_UNITS * budgets.social)
