"""How a solve ended, in plain words, with the next step."""

from engine.plan.plan import Status
from engine.scenario.schema import Scenario

BEST_SO_FAR = "This is the best plan found so far. It breaks no rule, but a better one may exist."
SETTLED = f"The gap had stopped narrowing, so the solve was ended. {BEST_SO_FAR} A longer time limit waits longer."
FELL_BACK = "The Lagrangian method found no plan, so the direct method took over."

_BUDGET_NAMES = {"co2": "CO₂", "social": "social shortfall", "lost_demand": "lost demand"}
_STOCK = "Check that each plant and roadside can store, use or ship its opening stock in the first period."
_PLACEMENTS = "Remove or shorten a placement, or check that its machine is free and its wood has somewhere to go."
_MORE_TIME = "Allow more time to narrow the gap."
_NOTABLE = 0.001  # of the score
_MOST_NAMED = 20
_SCALE = "Look for a figure that is far larger or smaller than the rest, such as one in the wrong unit."


def ending(scenario: Scenario, status: Status, stopped: bool, trouble: str = "", advice: str = "") -> str:
    if status == "optimal":
        return "The plan is proven to be within the requested gap of the best possible."
    if status == "infeasible":
        return _infeasible(scenario)
    if trouble:
        task = "find a valid plan" if status == "no_plan" else "close the gap"
        return f"The solver could not {task}. {trouble} {_SCALE}"
    cause = "The solve was stopped" if stopped else "The time limit was reached"
    if status == "feasible":
        return f"{cause}. {BEST_SO_FAR} {advice or _MORE_TIME}"
    looser = ", or loosen a budget" if any(limit is not None for _, limit in scenario.budgets) else ""
    return f"{cause} before any plan was found. Allow more time{looser}."


def outlook(gained: float, narrowed: float, left: float) -> str:
    """From what the second half of the time `gained` in score and `narrowed` in gap, and the gap `left` to close."""
    if gained >= _NOTABLE:
        return "It was still improving in the second half of the time, so more time is likely to help."
    settled = f"It gained less than {_NOTABLE:.1%} in the second half of the time"
    if narrowed >= left / 2:
        return f"{settled}, but the gap was closing, so more time may prove it."
    return f"{settled}, so more time is unlikely to help much. A wider gap ends sooner."


def _infeasible(scenario: Scenario) -> str:
    """Doing nothing is a plan, unless a budget, a placement or an opening stock forbids it."""
    budgets = [f"{_BUDGET_NAMES[name]} {limit:,.10g}" for name, limit in scenario.budgets if limit is not None]
    placed = [f"{row.machine} on {row.site} in {row.period}" for row in scenario.placements]
    if placed[_MOST_NAMED:]:
        placed[_MOST_NAMED:] = [f"and {len(placed) - _MOST_NAMED:,} more"]
    causes = {
        f"the budgets ({', '.join(budgets)})": "Raise a budget or turn it off, and solve again." if budgets else "",
        f"the placements ({'; '.join(placed)})": _PLACEMENTS if placed else "",
    }
    if not any(causes.values()):
        return f"No plan can meet the rules. {_STOCK}"
    overfull = any(plant.opening_stock > plant.storage + plant.extra_storage for plant in scenario.plants)
    overfull |= any(row.opening_stock for table in (scenario.yields, scenario.intakes) for row in table)
    advice = filter(None, (*causes.values(), _STOCK if overfull else ""))
    return f"No plan can meet {' and '.join(cause for cause in causes if causes[cause])}. {' '.join(advice)}"
