"""Numbers and plans in plain words. Everything here is plain text: the caller escapes it for its medium."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from engine.plan import Plan
from engine.plan.tables import Line
from engine.scenario import Problem, Scenario
from engine.scenario.cargoes import BUILT_IN
from engine.scenario.chain import chain_of
from engine.scenario.costs import COSTS
from engine.scenario.sheets import flat_columns, sheet_of, sheet_title

MOST_NAMED = 6  # in a sentence or a cell
WIDE_GAP = 0.2  # a wider one says next to nothing about a plan
_FEW_SITES = 9
_MOST_LETTERS = 70  # in a list of leases
_FOREST_WORDS = {"site": "stand", "Site": "Stand", "machine": "crew", "Machine": "Crew"}
NAMES = {
    "lumber": "Lumber",
    "mdf": "MDF",
    "byproduct": "By-product",
    "mdf_plants": "MDF plants",
    "co2": "CO₂",
    "social": "Social shortfall",
    "worst_profit": "Worst-case profit",
} | {item: cost.label for item, cost in COSTS.items()}


def title(key: str) -> str:
    """The name on screen of a keyword: an objective, a choice, or an item of a breakdown."""
    return NAMES.get(key) or key.replace("_", " ").capitalize()


def cost(line: Line) -> str:
    """The name on screen of an item of cost. The change in stock value says which way it goes."""
    if line.item == "stock_value":
        return f"{'Gain' if line.amount < 0 else 'Fall'} in stock value"
    return title(line.item)


def cargo(name: str) -> str:
    """The name on screen of a product or cargo. The user's own stay as they were typed."""
    return title(name) if name in BUILT_IN else name


def is_forest(scenario: Scenario) -> bool:
    """Whether its sites are stands and its machines crews: crews move, or many sites yield assortments."""
    return any(row.moves for row in scenario.machines) or (len(scenario.sites) > _FEW_SITES and bool(scenario.yields))


def site(scenario: Scenario) -> str:
    return "stand" if is_forest(scenario) else "site"


def machine(scenario: Scenario) -> str:
    return "crew" if is_forest(scenario) else "machine"


def in_terms(scenario: Scenario, text: str) -> str:
    """A fixed text of the product's own, with a forest's words. It must hold none of the user's."""
    if not is_forest(scenario):
        return text
    return re.sub(r"\b([Ss]ite|[Mm]achine)(?=s?\b)", lambda found: _FOREST_WORDS[found[0]], text)


def unit(name: str, currency: str) -> str:
    return {"co2": "kg", "social": "points", "lost_demand": "weighted m³"}.get(name, currency)


def heading(name: str, currency: str) -> str:
    """An objective with its unit."""
    return f"{title(name)} ({unit(name, currency)})"


def spoken(name: str) -> str:
    """An objective, within a sentence."""
    return title(name) if name == "co2" else title(name).lower()


def within_sentence(phrase: str) -> str:
    """Without its capital, unless it starts with an abbreviation."""
    return phrase if phrase[1:2].isupper() else phrase[:1].lower() + phrase[1:]


def signed(value: float, digits: int = 0) -> str:
    return "+" * (round(value, digits) > 0) + number(value, digits)


def number(value: float, digits: int = 0) -> str:
    return f"{value:z,.{digits}f}".replace("-", "−")


def short(value: float) -> str:
    """To about three figures where it is in the millions."""
    for size, suffix in ((1e9, "bn"), (1e6, "M")):
        if abs(value) >= size:
            return f"{number(value / size, 2 if abs(value) < 10 * size else 1)} {suffix}"
    return number(value)


def money(value: float, currency: str) -> str:
    return f"{currency} {number(value)}"


def percent(share: float) -> str:
    """Never rounded to all or nothing."""
    if 0.995 <= share < 1 - 1e-7:
        return "over 99%"
    return "under 1%" if 1e-7 < share < 0.005 else f"{share:z.0%}"


def gap_percent(share: float | None) -> float | None:
    """Rounded up, so that it never claims more than was proven."""
    return None if share is None else math.ceil(share * 1e4 - 1e-3) / 100


def is_wide(share: float | None) -> bool:
    """Whether a gap leaves a plan's quality unknown."""
    return share is None or share > WIDE_GAP


def gap(share: float | None) -> str:
    if share is None:
        return "unknown"
    return f"over {WIDE_GAP:.0%}" if is_wide(share) else f"{gap_percent(share):z,.2f}%"


def objective(name: str, value: float) -> str:
    """An objective's value, or its budget, without the unit."""
    return number(value, 3 if name == "social" else 0)


def span(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"


def day(when: date, *, year: bool = True) -> str:
    return f"{when.day} {when:%b}" + f" {when.year}" * year


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listing(names: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def first_few(names: Sequence[str], most: int) -> Sequence[str]:
    """Where there are more than `most`, the last counts the rest."""
    return names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} more"]


def some(names: Sequence[str], most: int = MOST_NAMED) -> str:
    """A listing that stays short."""
    return listing(first_few(names, most))


def cargo_spoken(name: str) -> str:
    """A product or cargo, within a sentence."""
    return title(name).lower() if name in BUILT_IN and not title(name).isupper() else cargo(name)


def quantities(scenario: Scenario, amounts: Iterable[tuple[str, float]]) -> str:
    """Amounts of cargoes, added up by unit: "1,200 m³ and 40 t". Blank where they round to nothing."""
    unit_of = chain_of(scenario).unit
    totals: dict[str, float] = defaultdict(float)
    for name, amount in amounts:
        totals[unit_of(name)] += amount
    return listing([f"{number(total)} {label}" for label, total in totals.items() if total >= 0.5])


def share_met(scenario: Scenario, demand: Sequence[Mapping[str, Any]]) -> tuple[float, bool]:
    """Shipped over target, and whether products in different units had to be weighed by their likely prices."""
    chain = chain_of(scenario)
    by_value = len({chain.unit(row["product"]) for row in demand if row["target"]}) > 1
    shipped = target = 0.0
    for row in demand:
        price = chain.sales[row["customer"], row["product"], row["period"]].price
        weight = (price.likely_from + price.likely_to) / 2 if by_value else 1
        shipped, target = shipped + weight * row["shipped"], target + weight * row["target"]
    return shipped / target if target else 1, by_value


def demand_met(plan: Plan, noun: str = "") -> str:
    share, by_value = share_met(plan.scenario, [vars(row) for row in plan.demand])
    return " ".join(filter(None, (percent(share), noun, "by value" if by_value else "")))


def leased(plan: Plan) -> str:
    """By name, where that is short."""
    named, noun = listing(plan.leases), site(plan.scenario)
    return (
        (named or f"no {noun}")
        if len(named) <= _MOST_LETTERS
        else f"{len(plan.leases)} of {count(len(plan.sites), noun)}"
    )


def headline(plan: Plan) -> str:
    """The plan in one sentence."""
    if plan.objectives is None:
        return plan.message
    profit, action = plan.objectives.profit, f"Lease {leased(plan)}"
    if is_forest(plan.scenario) and len(listing(plan.leases)) > _MOST_LETTERS:
        action = f"Cut {sum(row.cut > 0 for row in plan.sites):,} of {count(len(plan.sites), 'stand')}"
    return (
        f"{action}: {'loss' if profit <= -0.5 else 'profit'} "
        f"{plan.scenario.currency} {short(abs(profit))}, {demand_met(plan, 'of demand met')}"
    )


def proof(plan: Plan) -> str:
    """What the solver proved about the plan."""
    if plan.objectives is None:
        return ""
    if plan.gap is None or is_wide(plan.gap):
        return "A far better plan may exist"
    return "Proven the best possible" if plan.gap <= 1e-7 else f"Proven within {gap(plan.gap)} of the best possible"


def share_of_budget(value: float, budget: float) -> float:
    return min(max(value / budget, 0), 1) if budget else 1.0


def problem(found: Problem, *, with_table: bool = True) -> str:
    """With the names that the editors use."""
    sheet = sheet_of(found)
    place = [sheet_title(sheet)] * with_table
    if found.row:
        place.append(f"{'row' if place else 'Row'} {found.row}" + f" ({found.row_name})" * bool(found.row_name))
    if column := flat_columns(sheet).get(found.field or ""):
        place.append(column.field.label + f" = {found.value}" * (found.value is not None))
    advice = found.advice.replace("This field is required. Add it.", "Fill this in.")
    return f"{', '.join(place)}: {advice}" if place else advice
