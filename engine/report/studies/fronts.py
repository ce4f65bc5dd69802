"""A Pareto front in sentences and tables."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import pandas as pd

from engine.analysis.pareto import Plans, Point
from engine.report.plan.frames import Table, objective_cells, objective_digits
from engine.report.style import words
from engine.scenario.cargoes import FUELS, PELLETS

Names = Mapping[int, str]
Units = Callable[[str], str]  # of each cargo

_PER = {"co2": (1000, "tonne of CO₂"), "social": (0.01, "0.01 points of shortfall"), "lost_demand": (1, "weighted m³")}


def built_in_unit(cargo: str) -> str:
    return "t" if cargo in FUELS else "m³"


def label(point: Point, names: Names) -> str:
    """A plan that is shown beside the front has a negative number, and always a name."""
    if point.number < 0:
        return names[point.number]
    return f"{names[point.number]} (plan {point.number})" if point.number in names else f"Plan {point.number}"


def measure(front: Plans) -> str:
    """What the front maximises. That is the profit unless γ or δ is set."""
    return "profit" if all(abs(p.objectives.score - p.objectives.profit) < 0.5 for p in front.points) else "score"


def headline(front: Plans, currency: str, name: str = "") -> str:
    """What about a tenth less of one objective costs."""
    name = name or front.against[0]
    best, *others = front.along(name)
    top = getattr(best.objectives, name)
    if top <= 0:
        return f"The most profitable plan has no {words.spoken(name)}, so there is nothing to trade"
    if not others:
        return f"The most profitable plan is also the lowest {'found ' * (not front.complete)}in {words.spoken(name)}"
    near = min(others, key=lambda point: abs(getattr(point.objectives, name) - 0.9 * top))
    cost, less = best.objectives.profit - near.objectives.profit, 1 - getattr(near.objectives, name) / top
    share = f" ({abs(cost) / best.objectives.profit:.1%} of profit)" if best.objectives.profit >= 1 else ""
    verb = "costs" if cost >= 0 else "earns"
    return (
        f"{words.percent(less).capitalize()} less {words.spoken(name)} {verb} {words.money(abs(cost), currency)}{share}"
    )


def why(front: Plans, names: Names) -> str:
    worst = max(front.shortfalls(front.balanced).values())
    if len(front.points) < 3:
        return "There are too few plans for a balanced choice between them."
    return (
        f"{label(front.balanced, names)} is the balanced choice: on no objective is it more than {worst:.0%} of the "
        "way from the front's best value to its worst, and no other plan here does better on that."
    )


def caveats(front: Plans) -> Iterator[str]:
    if front.complete and len(front.points) < front.total:
        yield f"This is the whole front: it has only {words.count(len(front.points), 'plan')}."
    if late := sum(point.status != "optimal" for point in front.points):
        yield f"Time ran out on {words.count(late, 'plan')}. Each is sound, but has a wider gap."
    if front.unanswered:
        yield f"At {words.count(len(front.unanswered), 'set')} of budgets, time ran out with no plan. One may exist."


def table(front: Plans, names: Names, currency: str) -> Table:
    digits = objective_digits(currency) | {"Gap (%)": 2}
    rows = [
        (
            label(p, names),
            *objective_cells(p.objectives),
            words.gap_percent(p.gap),
            "Within the gap" if p.status == "optimal" else "Timed out",
            _leases(p.leases),
        )
        for p in front.points
    ]
    return Table(pd.DataFrame(rows, columns=["Plan", *digits, "Status", "Leases"]), digits)


def payoff(front: Plans, currency: str) -> Table:
    digits = objective_digits(currency) | {"Gap (%)": 2}
    rows = [
        (
            words.title(measure(front) if name == "score" else name),
            *objective_cells(row.objectives),
            words.gap_percent(row.gap),
        )
        for name, row in front.payoff.items()
    ]
    return Table(pd.DataFrame(rows, columns=["Put first", *digits]), digits)


def steps(
    front: Plans, name: str, names: Names, currency: str, unit_of: Units = built_in_unit, *, in_words: bool = True
) -> Table:
    """The price of each step down in one objective, and what changes in the plan."""
    size, unit = _PER[name]
    digits = {
        f"Less {words.spoken(name)} ({words.unit(name, currency)})": 3 * (name == "social"),
        f"Cost ({currency})": 0,
        f"Price ({currency} per {unit})": 2,
    }
    rows = []
    for a, b in pairwise(front.along(name)):
        less, cost = (
            getattr(a.objectives, name) - getattr(b.objectives, name),
            a.objectives.profit - b.objectives.profit,
        )
        price = cost / less * size
        unsure = ", within the gap" * (a.objectives.score <= (b.bound or 0))
        priced = f"{currency} {words.number(price, 2 * (abs(price) < 10))} per {unit}{unsure}"
        rows.append(
            (f"{label(a, names)} to {label(b, names)}", less, cost, price, priced, unsure[2:], _changes(a, b, unit_of))
        )
    table = Table(pd.DataFrame(rows, columns=["Step", *digits, "Price", "Note", "What changes"]), digits)
    return table.without(3, 5) if in_words else table.without(4)


def moves(a: Mapping[str, Any], b: Mapping[str, Any], unit_of: Units) -> list[str]:
    """From one plan's data to another's: the largest move in hours, sales and orders, and what makes up for it.

    Only amounts in the same unit are set against each other.
    """
    groups: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    for sign, data in ((-1, a), (1, b)):
        for row in data["assignments"]:
            groups[0, "h"][row["machine"]] += sign * (row["regular_hours"] + row["overtime_hours"])
        for row in data["demand"]:
            groups[1, unit_of(row["product"])][f"{words.cargo(row['product'])} sales"] += sign * row["shipped"]
        for row in data["orders"]:  # a stored front may be from before orders named their cargo
            groups[2, unit_of(row.get("cargo", PELLETS))][row["supplier"]] += sign * row["quantity"]
    said = []
    for (_, unit), moved in sorted(groups.items(), key=lambda group: group[0][0]):
        ranked = sorted(moved, key=lambda key: -abs(moved[key]))
        opposite = [key for key in ranked if moved[key] * moved[ranked[0]] < -0.25 * moved[ranked[0]] ** 2]
        for key in (key for key in ranked[:1] + opposite[:1] if abs(moved[key]) >= 0.5):
            said.append(f"{key} {'up' if moved[key] > 0 else 'down'} {words.number(abs(moved[key]))} {unit}")
    return said


def _leases(sites: Sequence[str]) -> str:
    return words.count(len(sites), "site") if len(sites) > words.MOST_NAMED else words.listing(sites) or "None"


def _changes(a: Point, b: Point, unit_of: Units) -> str:
    leases = [
        f"{verb} {words.some(sites, 4)}"
        for verb, ours, theirs in (("Lease", b.leases, a.leases), ("Drop", a.leases, b.leases))
        if (sites := [site for site in ours if site not in theirs])
    ]
    return "; ".join(leases + moves(a.data, b.data, unit_of)) or "Only routes and timing"
