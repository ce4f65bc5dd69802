"""The score, and the ε budgets on the other objectives (Eq 7-11, 80, 86-88)."""

import pyomo.core as pyo

from engine.model.builder import Expression, Model

SOCIAL_UNITS = 1000  # an hour's share of the jobs scale is small enough for a solver to drop


def add(model: Model) -> None:
    """The score leaves out the standing costs, so that a solver's relative gap does too."""
    budgets = model.chain.scenario.budgets
    model.pyomo.score = pyo.Objective(expr=model.total("revenue") - model.total("cost"), sense=pyo.maximize)
    for name, units in (("co2", 1), ("lost_demand", 1), ("social", SOCIAL_UNITS)):
        if (budget := getattr(budgets, name)) is not None:
            model.elastic.add(f"{name}_budget")
            model.overall_rule(f"{name}_budget", ("all",), units * objective(model, name) <= units * budget)


def objective(model: Model, name: str) -> Expression:
    """One of those that can have a budget."""
    if name != "social":
        return model.total(name)
    scales = {"jobs": model.chain.jobs_scale, "development": model.chain.development_scale}
    return sum(1 - model.total(account) * (1 / scale) for account, scale in scales.items() if scale)
