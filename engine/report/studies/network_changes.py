"""How two plans differ in their roads, open places, terminals, trains, downgrading and quotas."""

from collections import defaultdict

from engine.analysis.comparison import Comparison
from engine.plan import Plan
from engine.report.exhibits import sums, table_of
from engine.report.plan import network, obligations
from engine.report.plan.frames import Table
from engine.report.style import words
from engine.scenario.chain import chain_of

TITLE = "Network and quotas that moved"


def _decisions(plan: Plan) -> dict[tuple[str, str], str]:
    """In words, by what is decided and for whom."""
    chain, built = chain_of(plan.scenario), {row.road for row in plan.roads}
    found = {
        ("Road", r.id): "Exists" if not r.cost else "Built" if r.id in built else "Not built"
        for r in chain.roads.values()
    }
    for name in chain.facilities:
        found["Plant" if name in chain.plants else "Terminal", name] = "Open" if name in plan.open else "Closed"
    received, downgraded = sums(plan.terminals, "terminal", "received"), sums(plan.downgrades, "assortment", "quantity")
    found |= {("Received at", name): f"{words.number(received[name])} m³" for name in chain.terminals}
    trips: dict[tuple[str, str], int] = defaultdict(int)
    for row in plan.departures:
        trips[row.origin, row.destination] += row.departures
    found |= {("Departures", network.lane_name(*lane)): words.number(trips[lane]) for lane in chain.trains}
    for name in chain.cargoes.downgrades:
        found["Downgraded", name] = f"{words.number(downgraded[name])} {chain.unit(name)}"
    return found | {("Quota", quota.id): obligations.amount(plan, quota) for quota in plan.scenario.quotas}


def table(c: Comparison) -> Table:
    """Empty where nothing moved. What one scenario lacks is blank for it."""
    before, after = _decisions(c.base), _decisions(c.other)
    rows = [(*key, before.get(key), after.get(key)) for key in before | after if before.get(key) != after.get(key)]
    return table_of(["What", "Name", "Before", "After"], {}, rows)


def moved(c: Comparison) -> str:
    """Of the roads that cost something, and the plants and terminals. Blank where they are the same."""
    old, new = ([row.road for row in plan.roads if row.cost] for plan in (c.base, c.other))
    changes = (
        ("Now built", new, old),
        ("No longer built", old, new),
        ("Now open", c.other.open, c.base.open),
        ("No longer open", c.base.open, c.other.open),
    )
    found = ((lead, [name for name in these if name not in those]) for lead, these, those in changes)
    return " ".join(f"{lead}: {words.some(names)}." for lead, names in found if names)
