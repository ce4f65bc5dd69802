"""What is entered on Roll forward. It is saved with the scenario, in a sheet of one row beside its own.

A cell's name is what History calls it. It names no period, so a figure stays when another period is chosen.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from engine.analysis.rolling import doubts
from engine.analysis.rolling.forward import Copy, next_period, rolled
from engine.analysis.rolling.past import Past, as_planned
from engine.analysis.year.account import Account, Key
from engine.analysis.year.closing import closed, planned_figures
from engine.analysis.year.limits import limits_of
from engine.plan import Plan
from engine.report.style import words
from engine.scenario import Scenario, ScenarioError
from engine.scenario.chain import chain_of
from engine.scenario.editing.entries import NumberRule, as_text
from engine.scenario.sheets import Row

SHEET = "actuals"
THROUGH, ADDED = "Last period that has passed", "Periods to add at the end"
USED = {"co2": "CO₂ emitted", "lost_demand": "Demand lost"}
FIGURE = NumberRule(unit="m³ t h")
_CELLS = {
    "cut": "Cut on {place}",
    "stock": "Stock of {cargo} at {place}",
    "sold": "Delivery of {cargo} to {place}",
    "received": "Delivery of {cargo} to {place}",
    "price": "Price of {cargo} at {place}",
    "supplier price": "Price of {cargo} from {place}",
    "hours": "Hours of {place}",
    "cost": "Cost of {place}",
}
_STARTS = (*(text.partition("{")[0] for text in _CELLS.values()), *USED.values())
_LIKELY_PRICES = 3  # times the planned one, or that fraction of it


@dataclass(frozen=True, kw_only=True)
class Draft:
    """The next scenario as the entries stand, and the `account` of the past. `new` is None where they have `faults`.

    `expected` has every figure that can be entered, as planned. `doubts` are figures that the scenario rules out.
    `unused` are those that name something which the plan lacks.
    """

    planned: Past
    expected: dict[Key, float]
    past: Past
    account: Account
    added: list[Copy]
    new: Scenario | None
    faults: list[str]
    doubts: list[str]
    unused: list[str]


def cell(key: Key) -> str:
    place = words.within_sentence(words.title(key.place)) if key.measure == "cost" else key.place
    return _CELLS[key.measure].format(place=place, cargo=key.cargo)


def unit(scenario: Scenario, key: Key) -> str:
    each, money = chain_of(scenario).unit(key.cargo) if key.cargo else "m³", scenario.currency
    return f"{money}/{each}" if key.measure.endswith("price") else {"hours": "h", "cost": money}.get(key.measure, each)


def period_cells(at: int) -> tuple[str, str]:
    """Those of an added period, counted from 0: its name, and the period that it copies."""
    return f"New period {at + 1}", f"Period {at + 1} is a copy of"


def figures(entered: Row) -> Row:
    """The actual figures, without the choice of periods."""
    return {name: value for name, value in entered.items() if name.startswith(_STARTS)}


def draft(plan: Plan, entered: Row) -> Draft:
    scenario, faults = plan.scenario, list[str]()
    through = str(entered.get(THROUGH))
    planned, expected = _as_planned(plan, through if through in scenario.periods else scenario.periods[0])
    cells = {cell(key): key for key in expected} | {USED[name]: Key(name) for name in budgeted(scenario)}
    actual: dict[Key, float] = {}
    for name, value in ((name, value) for name, value in figures(entered).items() if name in cells):
        if isinstance(value, str):
            faults.append(f"{name}: {FIGURE.read(value).fault}")
        else:
            actual[cells[name]] = value
    past = replace(
        planned,
        cut={site: actual.get(Key("cut", site), cut) for site, cut in planned.cut.items()},
        stocks={pile: actual.get(Key("stock", *pile), stock) for pile, stock in planned.stocks.items()},
        co2=actual.get(Key("co2"), planned.co2),
        lost_demand=actual.get(Key("lost_demand"), planned.lost_demand),
    )
    account = closed(plan, past, actual)
    limits = (limit for limit in limits_of(chain_of(scenario)) if limit.quota in planned.delivered)
    past = replace(past, delivered={limit.quota: limit.measured(account, limit.windows[0]) for limit in limits})
    faults += doubts.contradictions(scenario, past)
    added, new = _added(scenario, entered), None
    doubted = [*doubts.about_past(scenario, past), *_odd_prices(expected, actual)]
    try:
        new = rolled(scenario, past, added)
        doubted += doubts.about_next(scenario, new)
    except ScenarioError as error:
        faults += map(words.problem, error.problems)
    return Draft(
        planned=planned,
        expected=expected,
        past=past,
        account=account,
        added=added,
        new=None if faults else new,
        faults=faults,
        doubts=doubted,
        unused=[name for name in figures(entered) if name not in cells],
    )


@lru_cache(maxsize=2)
def _as_planned(plan: Plan, through: str) -> tuple[Past, dict[Key, float]]:
    """The same after every entry. Both are shared."""
    planned = as_planned(plan, through)
    expected = {Key("cut", site): cut for site, cut in planned.cut.items()}
    expected |= {Key("stock", *pile): stock for pile, stock in planned.stocks.items()}
    return planned, expected | planned_figures(plan, planned)


def leaves_stocks_as_planned(found: Draft) -> bool:
    """Although more or less wood was cut or delivered, so that some would come from nowhere or vanish."""
    moved = (key for key in found.expected if key.measure in ("cut", "sold"))
    differs = any(abs(found.account.total(key) - found.expected[key]) >= 1 for key in moved)
    return differs and bool(found.past.stocks) and found.past.stocks == found.planned.stocks


def _odd_prices(expected: Mapping[Key, float], actual: Mapping[Key, float]) -> Iterator[str]:
    """Such as an invoice's total, typed as a price."""
    for key, price in ((key, price) for key, price in actual.items() if key.measure.endswith("price")):
        if expected[key] and not 1 / _LIKELY_PRICES <= price / expected[key] <= _LIKELY_PRICES:
            yield f"{cell(key)}: {as_text(price)} is far from the planned {words.number(expected[key], 2)} a unit."


def budgeted(scenario: Scenario) -> list[str]:
    """The budgets that are set, and whose use can be entered."""
    return [name for name in USED if getattr(scenario.budgets, name) is not None]


def _added(scenario: Scenario, entered: Row) -> list[Copy]:
    added: list[Copy] = []
    for at in range(int(entered.get(ADDED, 0))):
        name, source = (str(entered.get(each, "")) for each in period_cells(at))
        usual = next_period([*scenario.periods, *(copy.name for copy in added)])
        added.append(Copy(name or usual, source if source in scenario.periods else scenario.periods[-1]))
    return added
