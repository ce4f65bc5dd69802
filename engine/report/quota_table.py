"""A scenario's quotas in words, each beside what a plan does."""

from collections import defaultdict

import pandas as pd

from engine.plan import Plan
from engine.plan.books import exceeds
from engine.report.plan.frames import Table
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.scenario.schema import Quota

_LIMITS = {"least", "most", "penalty"}


def quotas(scenario: Scenario, plan: Plan | None) -> Table:
    """Today's limits beside the plan's amounts. A plan has none for a quota that measured something else in it."""
    amounts = defaultdict(list)
    for use in plan.quotas if plan else ():
        amounts[use.quota].append(use.amount)
    planned = plan.scenario.quotas if plan and plan.scenario.periods == scenario.periods else ()
    known = {_subject(quota): amounts[quota.id] for quota in planned}
    rows = [(q.id, _limit(scenario, q), *_outcome(scenario, q, known.get(_subject(q)))) for q in scenario.quotas]
    return Table(pd.DataFrame(rows, columns=["Quota", "Limit", "In the plan", "Against the limit"]), {})


def _subject(quota: Quota) -> tuple[object, ...]:
    return tuple(quota.model_dump(exclude={"id", *_LIMITS}).values())


def _unit(scenario: Scenario, quota: Quota) -> str:
    return chain_of(scenario).unit(quota.cargo) if quota.cargo else "m³"


def _limit(scenario: Scenario, quota: Quota) -> str:
    """As "At most 345 m³ cut, May to June together"."""
    least, most = (None if limit is None else f"{limit:,.10g}" for limit in (quota.least, quota.most))
    size = f"{least} to {most}" if least and most else f"At least {least}" if least else f"At most {most}"
    verb, at = {"cut": ("cut", "on"), "delivered": ("delivered", "to"), "stock": ("in stock", "at")}[quota.measure]
    what = f" of {quota.cargo}" * bool(quota.cargo) + f" {verb}" + f" {at} {quota.place}" * bool(quota.place)
    windows = chain_of(scenario).windows(quota)
    first, last = windows[0][0], windows[-1][-1]
    when = first if first == last else f"each of {first} to {last}" if windows[1:] else f"{first} to {last} together"
    return f"{size} {_unit(scenario, quota)}{what}, {'at the end of' if quota.measure == 'stock' else 'in'} {when}"


def _outcome(scenario: Scenario, quota: Quota, amounts: list[float] | None) -> tuple[str, str]:
    if not amounts:
        return "", "Solve to see"
    unit, low, high = _unit(scenario, quota), min(amounts), max(amounts)
    span = " to ".join(dict.fromkeys((words.number(low), words.number(high))))
    rooms = [  # how far each amount is inside its nearer limit
        min(inside for inside in (_above(amount, quota.least), _above(quota.most, amount)) if inside is not None)
        for amount in amounts
    ]
    room = min(rooms)
    if exceeds(-room, 0, high):
        verdict, times = f"{words.number(-room, 1)} {unit} outside", sum(exceeds(-each, 0, high) for each in rooms)
        verdict = verdict if times == 1 else f"Up to {verdict}"
    elif room < 0.5:
        verdict, times = "At the limit", sum(each < 0.5 for each in rooms)
    else:
        return f"{span} {unit}", "At least " * (len(amounts) > 1) + f"{words.number(room)} {unit} to spare"
    return f"{span} {unit}", verdict + f", in {times} of {len(amounts)} periods" * (len(amounts) > 1)


def _above(value: float | None, floor: float | None) -> float | None:
    return None if value is None or floor is None else value - floor
