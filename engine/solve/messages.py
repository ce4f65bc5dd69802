"""How a solve ended, in plain words, with the next step."""

import math
from collections.abc import Sequence

from engine.plan.plan import Status
from engine.scenario.chain import chain_of
from engine.scenario.schema import Scenario
from engine.solve.obligations import Infeasibility, Obligation, obligations_of

BEST_SO_FAR = "This is the best plan found so far. It breaks no rule, but a better one may exist."
SETTLED = f"The gap had stopped narrowing, so the solve was ended. {BEST_SO_FAR}"
QUICK = f"This is a quick answer. {BEST_SO_FAR}"
_SLIVER = 0.02
KEPT = "The plan keeps close to the earlier schedule. It breaks no rule, but a slightly better one was found."

_BUDGET_NAMES = {"co2": "CO₂", "social": "social shortfall", "lost_demand": "lost demand"}
_ROOM = "Lower that stock, or give it more storage or somewhere to go in the first period."
_STOCK = "Check that each plant, terminal and roadside can store, use or ship its opening stock in the first period."
_ADVICE = {
    "budget": "Raise a budget or turn it off, and solve again.",
    "quota": "Widen a quota's limits, or give it a penalty.",
    "deadline": "Put a deadline off, or check that the site's wood has somewhere to go.",
    "placement": "Remove or shorten a placement, or check that its machine is free and its wood has somewhere to go.",
}
_MORE_TIME = "Allow more time to narrow the gap."
_NOTABLE = 0.001  # of the score
_MOST_NAMED = 20
_SCALE = "Look for a figure that is far larger or smaller than the rest, such as one in the wrong unit."


def ending(scenario: Scenario, status: Status, stopped: bool, trouble: str = "", advice: str = "") -> str:
    if status == "optimal":
        return "The plan is proven to be within the requested gap of the best possible."
    if status == "infeasible":
        return infeasible(scenario, Infeasibility(obligations_of(scenario)))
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


def infeasible(scenario: Scenario, cause: Infeasibility) -> str:
    """Doing nothing is a plan, unless an obligation or an opening stock forbids it."""
    stocks = f"the opening stock of {_listed(cause.stocks)}" if cause.stocks else ""
    if not cause.obligations:
        return (
            f"No plan can store, use or ship {stocks}. {_ROOM}" if stocks else f"No plan can meet the rules. {_STOCK}"
        )
    kinds: dict[str, list[str]] = {}
    for obligation in cause.obligations:
        kinds.setdefault(obligation.kind, []).append(_named(scenario, obligation))
    for names in kinds.values():
        if names[_MOST_NAMED:] and not cause.is_minimal:
            names[_MOST_NAMED:] = [f"and {len(names) - _MOST_NAMED:,} more"]
    listed = _listed([f"the {kind}s ({(', ' if kind == 'budget' else '; ').join(kinds[kind])})" for kind in kinds])
    settings = {
        "one_go": "stands that are cut in one go (one_go)",
        "frozen_through": f"the frozen periods (frozen_through {scenario.settings.frozen_through})",
    }
    given = [*(settings[name] for name in cause.settings), *filter(None, [stocks])]
    sentences = [f"No plan can meet {listed}{f', given {_listed(given)}' if given else ''}."]
    if not cause.is_minimal:
        sentences.append("Not all of these need be the cause." if cause.obligations[1:] else "")
    elif cause.obligations[1:]:
        sentences.append("Without any one of them, the others can be met.")
    sentences += [_ADVICE[kind] for kind in kinds]
    if not (cause.is_minimal or stocks) and any(any(s.opening.values()) for s in chain_of(scenario).stores.values()):
        sentences.append(_STOCK)
    return " ".join(filter(None, sentences))


def _named(scenario: Scenario, obligation: Obligation) -> str:
    kind, key = obligation
    if kind == "budget":
        return f"{_BUDGET_NAMES[key[0]]} {getattr(scenario.budgets, key[0]):,.10g}"
    if kind == "deadline":
        return f"{key[0]} by {chain_of(scenario).sites[key[0]].cut_by}"
    return "{} on {} in {}".format(*key) if kind == "placement" else key[0]


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def steep(share: float) -> str:
    """Where no plan with this score leaves more than this share of the CO₂ budget unused. Only a sliver is news."""
    if share >= _SLIVER:
        return ""
    return f"No plan earns more on {math.floor(1000 * share + 1) / 10:g}% less CO₂ than the budget."
