"""What is entered on Roll forward. It is saved with the scenario, in a sheet of one row beside its own.

A cell's name is what History calls it. It names no period, so a figure stays when another period is chosen.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from engine.analysis.rolling import doubts
from engine.analysis.rolling.forward import Copy, next_period, rolled
from engine.analysis.rolling.past import Past, as_planned
from engine.plan import Plan
from engine.report.style import words
from engine.scenario import Scenario, ScenarioError
from engine.scenario.editing.entries import NumberRule
from engine.scenario.sheets import Row

Key = TypeVar("Key")

SHEET = "actuals"
THROUGH, ADDED = "Last period that has passed", "Periods to add at the end"
USED = {"co2": "CO₂ emitted", "lost_demand": "Demand lost"}
VOLUME = NumberRule(unit="m³")
_CUT, _STOCK, _DELIVERED = "Cut on", "Stock of", "Delivered under"


@dataclass(frozen=True, kw_only=True)
class Draft:
    """The next scenario as the entries stand. `new` is None where they have `faults`.

    `doubts` are figures that the scenario rules out. `unused` are those that name something which the plan lacks.
    """

    planned: Past
    past: Past
    added: list[Copy]
    new: Scenario | None
    faults: list[str]
    doubts: list[str]
    unused: list[str]


def cut_cell(site: str) -> str:
    return f"{_CUT} {site}"


def stock_cell(place: str, wood: str) -> str:
    return f"{_STOCK} {wood} at {place}"


def delivery_cell(quota: str) -> str:
    return f"{_DELIVERED} {quota}"


def period_cells(at: int) -> tuple[str, str]:
    """Those of an added period, counted from 0: its name, and the period that it copies."""
    return f"New period {at + 1}", f"Period {at + 1} is a copy of"


def figures(entered: Row) -> Row:
    """The actual figures, without the choice of periods."""
    return {
        cell: value for cell, value in entered.items() if cell.startswith((_CUT, _STOCK, _DELIVERED, *USED.values()))
    }


def draft(plan: Plan, entered: Row) -> Draft:
    scenario, faults = plan.scenario, list[str]()
    through = str(entered.get(THROUGH))
    planned = as_planned(plan, through if through in scenario.periods else scenario.periods[0])
    unread = figures(entered)

    def actual(amounts: Mapping[Key, float], cells: Mapping[Key, str]) -> dict[Key, float]:
        found = dict(amounts)
        for key, cell in cells.items():
            if isinstance(value := unread.pop(cell, found[key]), str):
                faults.append(f"{cell}: {VOLUME.read(value).fault}")
            else:
                found[key] = value
        return found

    cut = actual(planned.cut, {site: cut_cell(site) for site in planned.cut})
    stocks = actual(planned.stocks, {key: stock_cell(*key) for key in planned.stocks})
    delivered = actual(planned.delivered, {quota: delivery_cell(quota) for quota in planned.delivered})
    used = actual({name: getattr(planned, name) for name in USED}, {name: USED[name] for name in budgeted(scenario)})
    past = replace(
        planned, cut=cut, stocks=stocks, delivered=delivered, co2=used["co2"], lost_demand=used["lost_demand"]
    )
    faults += doubts.contradictions(scenario, past)
    added, new, doubted = _added(scenario, entered), None, list(doubts.about_past(scenario, past))
    try:
        new = rolled(scenario, past, added)
        doubted += doubts.about_next(scenario, new)
    except ScenarioError as error:
        faults += map(words.problem, error.problems)
    new = None if faults else new
    return Draft(planned=planned, past=past, added=added, new=new, faults=faults, doubts=doubted, unused=list(unread))


def budgeted(scenario: Scenario) -> list[str]:
    """The budgets that are set, and whose use can be entered."""
    return [name for name in USED if getattr(scenario.budgets, name) is not None]


def _added(scenario: Scenario, entered: Row) -> list[Copy]:
    added: list[Copy] = []
    for at in range(int(entered.get(ADDED, 0))):
        name, source = (str(entered.get(cell, "")) for cell in period_cells(at))
        usual = next_period([*scenario.periods, *(copy.name for copy in added)])
        added.append(Copy(name or usual, source if source in scenario.periods else scenario.periods[-1]))
    return added
