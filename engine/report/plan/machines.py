"""Where the machines work, and for how long."""

from engine.plan import Plan
from engine.report.exhibits import Chart, Layer, distinct, stacked, sums, table_of
from engine.report.plan.frames import Table
from engine.report.style import theme, words


def grid(plan: Plan) -> Table:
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
    return table_of(labels, {hours: 0}, rows, totals=[hours])


def totals(plan: Plan) -> Table:
    rows = []
    for machine in plan.scenario.machines:
        work = [a for a in plan.assignments if a.machine == machine.id]
        units = {a.unit: a.rented for a in work}
        hours = (sum(getattr(a, name) for a in work) for name in ("regular_hours", "overtime_hours"))
        rows.append((machine.id, len(units), sum(units.values()), *hours))
    return table_of(["Machine"], dict.fromkeys(("At work", "Rented", "Regular (h)", "Overtime (h)"), 0), rows)


def hours(plan: Plan, kind: str | None = None) -> Chart:
    machines = {machine.id for machine in plan.scenario.machines if kind in (None, machine.kind)}
    work = [a for a in plan.assignments if a.machine in machines]
    layers = [
        Layer("Regular", theme.GREEN, sums(work, "period", "regular_hours")),
        Layer("Overtime", theme.ORANGE, sums(work, "period", "overtime_hours")),
    ]
    return stacked(f"{words.title(kind or 'machine')} hours", "h", plan.scenario.periods, layers)
