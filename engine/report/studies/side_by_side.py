"""A meeting's options as the columns of a table."""

from collections.abc import Mapping

from engine.analysis.comparison import Comparison
from engine.report.plan.frames import OBJECTIVES
from engine.report.plan.impact import HEADINGS, impact
from engine.report.studies import comparing
from engine.report.style import scales, words


def rows(base: str, comparisons: Mapping[str, Comparison]) -> list[list[str]]:
    """The first row names the plans, with the base first."""
    first = next(iter(comparisons.values()))
    plans = [first.base, *(each.other for each in comparisons.values())]
    figures, currency = [first.before, *(each.after for each in comparisons.values())], first.base.scenario.currency
    behind = [impact(plan.scenario, plan.to_data()) for plan in plans]
    jobs, orders, _ = zip(*(each.cells for each in behind), strict=True)
    gains = map(comparing.gain, comparisons.values())
    beneath = {
        "profit": [
            ["Against the base", "", *("Not comparable" if gain is None else words.signed(gain) for gain in gains)]
        ],
        "social": [
            [heading, *("" if value is None else words.number(value, digits) for value in values)]
            for heading, digits, values in ((HEADINGS[0], 1, jobs), (HEADINGS[1], 0, orders))
        ],
        "lost_demand": [["Demand met", *map(words.demand_met, plans)]],
    }
    found = [["Plan", base, *comparisons]]
    for name in OBJECTIVES:
        scale = scales.scale(name, currency, figures)
        found += [[scale.heading, *(scale.number(getattr(o, name)) for o in figures)], *beneath.get(name, [])]
    if any(change.table != "Budgets" for each in comparisons.values() for change in each.inputs):
        found.append(["Inputs that differ", "", *(comparing.changed(each, 2) for each in comparisons.values())])
    found.append(["Leases", *map(words.leased, plans)])
    found.append(
        ["Proven within", *("Not proven close" if words.is_wide(plan.gap) else words.gap(plan.gap) for plan in plans)]
    )
    return [row for row in found if any(row[1:])]
