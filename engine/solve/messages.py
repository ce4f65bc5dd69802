"""How a solve ended, in plain words, with the next step."""

from engine.plan.plan import Status
from engine.scenario.schema import Scenario

BEST_SO_FAR = "This is the best plan found so far. It is sound, but a better one may exist."
FELL_BACK = "The Lagrangian method found no plan, so the direct method took over."

_BUDGET_NAMES = {"co2": "CO₂", "social": "social shortfall", "lost_demand": "lost demand"}
_STOCK = "Check that each plant and roadside can store, use or ship its opening stock in the first period."
_SCALE = "Look for a figure that is far larger or smaller than the rest, such as one in the wrong unit."


def ending(scenario: Scenario, status: Status, stopped: bool, trouble: str = "") -> str:
    if status == "optimal":
        return "The plan is proven to be within the requested gap of the best possible."
    if status == "infeasible":
        return _infeasible(scenario)
    if trouble:
        task = "find a sound plan" if status == "no_plan" else "close the gap"
        return f"The solver could not {task}. {trouble} {_SCALE}"
    cause = "The solve was stopped" if stopped else "The time limit was reached"
    if status == "feasible":
        return f"{cause}. {BEST_SO_FAR} Allow more time to narrow the gap."
    looser = ", or loosen a budget" if any(limit is not None for _, limit in scenario.budgets) else ""
    return f"{cause} before any plan was found. Allow more time{looser}."


def _infeasible(scenario: Scenario) -> str:
    budgets = [f"{_BUDGET_NAMES[name]} {limit:,.10g}" for name, limit in scenario.budgets if limit is not None]
    if not budgets:
        return f"No plan can meet the rules. {_STOCK}"
    overfull = any(plant.opening_stock > plant.storage + plant.extra_storage for plant in scenario.plants)
    overfull |= any(row.opening_stock for row in scenario.yields) or any(row.opening_stock for row in scenario.intakes)
    return f"No plan can meet the budgets ({', '.join(budgets)}). Raise a budget or turn it off, and solve again." + (
        f" {_STOCK}" if overfull else ""
    )
