"""A Pareto front in sentences and tables."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from engine.analysis.pareto import Plans, Point
from engine.analysis.study import Outcome
from engine.report.plan import impact
from engine.report.plan.frames import OBJECTIVES, Table
from engine.report.style import scales, words
from engine.scenario import Scenario
from engine.scenario.cargoes import PELLETS

Names = Mapping[int, str]
Units = Callable[[str], str]  # of each cargo


def places(front: Plans) -> dict[int, int]:
    """Each point's place along the front, from 1 for the most profitable. That is the number that people see."""
    return {point.number: place for place, point in enumerate(front.points, 1)}


def label(front: Plans, point: Point, names: Names) -> str:
    """A plan that is shown beside the front has a negative number, and always a name."""
    if point.number < 0:
        return names[point.number]
    place = places(front)[point.number]
    return f"{names[point.number]} (plan {place})" if point.number in names else f"Plan {place}"


def scale(front: Plans, name: str, currency: str) -> scales.Scale:
    return scales.scale(name, currency, (point.objectives for point in front.points))


def measure(front: Plans) -> str:
    """What the front maximises. That is the profit unless γ or δ is set."""
    return "profit" if all(abs(p.objectives.score - p.objectives.profit) < 0.5 for p in front.points) else "score"


def caveats(front: Plans) -> Iterator[str]:
    if front.give_up is not None:
        yield f"Plans that give up more than {100 * front.give_up:g}% of the profit were not sought."
    if front.complete and len(front.points) < front.total:
        whole = "the whole front" if front.give_up is None else "all of the front within that"
        yield f"This is {whole}: it has only {words.count(len(front.points), 'plan')}."
    if late := sum(point.status != "optimal" for point in front.points):
        yield f"The gap is wider than asked on {words.count(late, 'plan')}. More time may narrow it."
    if rough := sum(words.is_wide(point.gap) for point in front.points if point.objectives.score >= 1):
        yield f"{words.count(rough, 'plan')} may be far from the best, so the prices between plans may be far off."
    if front.unanswered:
        yield f"At {words.count(len(front.unanswered), 'set')} of budgets, time ran out with no plan. One may exist."


def table(front: Plans, names: Names, scenario: Scenario) -> Table:
    """The objectives come first, in their usual order."""
    digits = _digits(front, scenario.currency) | dict(zip(impact.HEADINGS, (1, 0, 1), strict=True)) | {"Gap (%)": 2}
    rows = [
        (
            label(front, p, names),
            *_cells(front, p, scenario.currency),
            *impact.impact(scenario, p.data).cells,
            words.gap_percent(p.gap),
            "Within the gap" if p.status == "optimal" else "Wider gap",
            _leases(p.leases),
        )
        for p in front.points
    ]
    frame = pd.DataFrame(rows, columns=["Plan", *digits, "Status", "Leases"])
    return Table(frame.drop(columns=[name for name in impact.HEADINGS if frame[name].isna().all()]), digits)


def payoff(front: Plans, currency: str) -> Table:
    digits = _digits(front, currency) | {"Gap (%)": 2}
    rows = [
        (
            words.title(measure(front) if name == "score" else name),
            *_cells(front, row, currency),
            words.gap_percent(row.gap),
        )
        for name, row in front.payoff.items()
    ]
    return Table(pd.DataFrame(rows, columns=["Put first", *digits]), digits)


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


def _digits(front: Plans, currency: str) -> dict[str, int]:
    return {each.heading: each.digits for each in (scale(front, name, currency) for name in OBJECTIVES)}


def _cells(front: Plans, outcome: Outcome, currency: str) -> list[float | None]:
    found = outcome.objectives
    return [scale(front, name, currency).of(found) if found else None for name in OBJECTIVES]
