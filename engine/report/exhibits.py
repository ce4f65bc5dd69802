"""Tables and charts for the workbook and the deck, which each draw them natively."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

import pandas as pd

from engine.analysis.comparison import Comparison
from engine.analysis.pareto import Plans
from engine.analysis.sensitivity import Runs
from engine.plan import Plan
from engine.report.plan import frames
from engine.report.plan.frames import Table
from engine.report.studies import fronts, tornadoes
from engine.report.style import theme, words
from engine.report.style.measure import shortened


class Series(NamedTuple):
    """A column of the table. `each` gives the rows their own colours."""

    column: int
    colour: str
    each: Sequence[str] = ()


class Chart(NamedTuple):
    """Bars. The table's first column names the rows."""

    title: str
    table: Table
    series: Sequence[Series]
    style: Literal["bars", "stacked", "columns"] = "bars"

    @property
    def reach(self) -> tuple[float, float]:
        """The ends of an axis that leaves room for the bars' labels. Both are 0 where there is nothing to draw."""
        values = [0, *(value or 0 for series in self.series for value in self.table.column(series.column))]
        room = (max(values) - min(values)) * 0.3
        return min(values) - room * (min(values) < 0), max(values) + room


class Scatter(NamedTuple):
    """`axes` are the columns of x and y. A group is a name, a colour and rows. The first has all, with `labels`."""

    title: str
    table: Table
    axes: tuple[int, int]
    labels: Sequence[str]
    groups: Sequence[tuple[str, str, range]]


def leases(plan: Plan) -> Chart:
    """The leased sites first."""
    money, colours = plan.scenario.currency, theme.site_colours(plan.scenario)
    sites = sorted(plan.sites, key=lambda site: not site.leased)
    digits = dict.fromkeys((f"Lease cost ({money})", f"Paid ({money})", "Volume (m³)", "Cut (m³)", "Used (%)"), 0)
    rows = [
        (
            s.site,
            "Yes" if s.leased else "No",
            s.lease_cost,
            s.lease_cost * s.leased,
            s.volume,
            s.cut,
            100 * s.share_used,
        )
        for s in sites
    ]
    table = _table(["Site", "Leased"], digits, rows, totals=list(digits)[1:4])
    return Chart("Cut by site (m³)", table, [Series(5, theme.GREEN, [colours[site.site] for site in sites])])


def machine_grid(plan: Plan) -> Table:
    """Each machine's site in each period."""
    order = {machine.id: at for at, machine in enumerate(plan.scenario.machines)}
    units: dict[tuple[str, int, bool], dict[str, tuple[str, float]]] = {}
    for a in sorted(plan.assignments, key=lambda a: (order[a.machine], a.unit)):
        units.setdefault((a.machine, a.unit, a.rented), {})[a.period] = a.site, a.hours
    rows = [
        (
            f"{machine} {unit}" + " (rented)" * rented,
            *(work[period][0] if period in work else None for period in plan.scenario.periods),
            sum(hours for _, hours in work.values()),
        )
        for (machine, unit, rented), work in units.items()
    ]
    *labels, hours = distinct(["Machine", *plan.scenario.periods, "In all (h)"])
    return _table(labels, {hours: 0}, rows, totals=[hours])


def machines(plan: Plan) -> Table:
    rows = []
    for machine in plan.scenario.machines:
        work = [a for a in plan.assignments if a.machine == machine.id]
        units = {a.unit: a.rented for a in work}
        hours = (sum(getattr(a, name) for a in work) for name in ("regular_hours", "overtime_hours"))
        rows.append((machine.id, len(units), sum(units.values()), *hours))
    return _table(["Machine"], dict.fromkeys(("At work", "Rented", "Regular (h)", "Overtime (h)"), 0), rows)


def hours(plan: Plan) -> Chart:
    regular, overtime = (_sums(plan.assignments, "period", name) for name in ("regular_hours", "overtime_hours"))
    rows = [(period, regular[period], overtime[period]) for period in plan.scenario.periods]
    table = _table(["Period"], {"Regular": 0, "Overtime": 0}, rows)
    return Chart("Machine hours by period", table, [Series(1, theme.GREEN), Series(2, theme.ORANGE)], "columns")


def suppliers(plan: Plan) -> Chart:
    money, colours = plan.scenario.currency, theme.supplier_colours(plan.scenario)
    tonnes, cost, saving = (_sums(plan.orders, "supplier", name) for name in ("quantity", "cost", "saving"))
    names, total = sorted(colours, key=lambda name: -tonnes[name]), sum(tonnes.values()) or 1
    digits = dict.fromkeys(("Pellets (t)", "Share (%)", f"Cost ({money})", f"Saved by tiers ({money})"), 0)
    rows = [(name, tonnes[name], 100 * tonnes[name] / total, cost[name], saving[name]) for name in names]
    series = Series(1, theme.GREEN, [colours[name] for name in names])
    return Chart("Pellets by supplier (t)", _table(["Supplier"], digits, rows, totals=digits), [series])


def demand(plan: Plan) -> Chart:
    met, lost = (_sums(plan.demand, "product", name) for name in ("shipped", "lost"))
    table = _table(["Product"], {"Met": 0, "Lost": 0}, [(words.title(name), met[name], lost[name]) for name in met])
    return Chart("Demand met and lost (m³)", table, [Series(1, theme.GREEN), Series(2, theme.INK)], "stacked")


def breakdown(plan: Plan, name: Literal["revenue", "costs", "emissions"]) -> Chart:
    """The largest item first."""
    table, lines = frames.table(plan, name), getattr(plan, name)
    order = sorted(range(len(lines)), key=lambda at: -lines[at].amount)
    each = [theme.CARGO_COLOURS[lines[at].item] for at in order if name == "revenue"]
    title = {"revenue": "Expected revenue by product", "costs": "Costs", "emissions": "CO₂ by source"}[name]
    unit, colour = ("kg", theme.GREY) if name == "emissions" else (plan.scenario.currency, theme.ORANGE)
    return Chart(f"{title} ({unit})", table._replace(frame=table.frame.iloc[order]), [Series(1, colour, each)])


def front(found: Plans, name: str, names: fronts.Names, currency: str, chosen: int) -> Scatter:
    def label(number: int) -> str:
        if number in names and len(found.points) <= 6:  # among more, a name would cover its neighbours
            return shortened(names[number], 20)
        return str(number) * (number in names or len(found.points) <= 30)

    rows = {point.number: row for row, point in enumerate(found.points)}
    marked = {found.balanced.number: ("Balanced choice", theme.ORANGE)} if len(found.points) > 2 else {}
    marked |= {chosen: ("This plan", theme.BLUE)} if chosen else {}
    return Scatter(
        f"Profit against {words.spoken(name)}",
        fronts.table(found, names, currency),
        (1 + frames.OBJECTIVES.index(name), 1),
        [label(point.number) for point in found.points],
        [("Plans", theme.GREEN, range(len(rows)))]
        + [(title, colour, range(rows[number], rows[number] + 1)) for number, (title, colour) in marked.items()],
    )


def tornado(found: Runs, currency: str, most: int | None = None) -> Chart:
    """Each parameter's lowest and highest change. A side with no plan is blank, and named."""
    rows, pale = [], []
    groups = tornadoes.by_swing(found, "profit").items()
    for parameter, runs in [(parameter, runs) for parameter, runs in groups if not runs[0].is_absent][:most]:
        lower, higher = tornadoes.ends(runs)
        said = ", ".join(tornadoes.side(run) for run in (lower, higher) if run)
        moves = (run and tornadoes.move(found, run, "profit") for run in (lower, higher))
        rows.append((f"{tornadoes.title(parameter)} ({said})", *moves))
        pale.append([not (run and tornadoes.is_proven(found, run)) for run in (lower, higher)])
    digits = {f"Lower input ({currency})": 0, f"Higher input ({currency})": 0}
    series = [
        Series(at + 1, colour, [faint if row[at] else colour for row in pale])
        for at, (colour, faint) in enumerate(((theme.ORANGE, "#eebf99"), (theme.BLUE, "#99c7e0")))
    ]
    return Chart("Change in profit (pale: within the solver's gap)", _table(["Parameter"], digits, rows), series)


def bridge(comparisons: Mapping[str, Comparison], currency: str) -> Chart:
    """The items that moved, with a column for each plan. It sums to the change in profit."""
    amounts = [{line.item: line.amount for line in c.bridge} for c in comparisons.values()]
    items = [item for item in amounts[0] if item == "revenue" or any(abs(each[item]) > 1e-6 for each in amounts)]
    first, *labels = distinct(["Item", *(f"{name} ({currency})" for name in comparisons)])
    rows = [(words.title(item), *(each[item] for each in amounts)) for item in items]
    palette = theme.SUPPLIER_COLOURS
    series = [Series(at + 1, palette[at % len(palette)]) for at in range(len(labels))]
    if len(series) == 1:
        series = [Series(1, theme.BLUE, [theme.BLUE if amounts[0][item] > 0 else theme.ORANGE for item in items])]
    table = _table([first], dict.fromkeys(labels, 0), rows, totals=labels)
    return Chart(f"What moves the profit ({currency})", table, series)


def distinct(labels: Iterable[str]) -> list[str]:
    """Excel wants a table's headers to differ in more than case."""
    taken: dict[str, str] = {}
    for label in labels:
        while label.casefold() in taken:
            label += " "
        taken[label.casefold()] = label
    return list(taken.values())


def _sums(rows: Iterable[object], by: str, field: str) -> Counter[str]:
    found: Counter[str] = Counter()
    for row in rows:
        found[getattr(row, by)] += getattr(row, field)
    return found


def _table(
    texts: Sequence[str], digits: dict[str, int], rows: Sequence[Sequence[object]], totals: Iterable[str] = ()
) -> Table:
    return Table(pd.DataFrame(rows, columns=[*texts, *digits]), digits, tuple(totals))
