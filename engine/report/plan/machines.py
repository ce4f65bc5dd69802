"""How long the machines work."""

from collections import Counter

from engine.plan import Plan
from engine.report.exhibits import Chart, Layer, stacked, sums, table_of
from engine.report.plan import scope
from engine.report.plan.frames import Table
from engine.report.style import theme, words


def totals(plan: Plan) -> Table:
    """Each row of machines over all periods."""
    hours = [sums(plan.assignments, "machine", name) for name in ("regular_hours", "overtime_hours")]
    moved, volumes = moves(plan), sums(plan.schedule, "machine", "volume")
    rows = []
    for name in (machine.id for machine in plan.scenario.machines):
        units = {a.unit: a.rented for a in plan.assignments if a.machine == name}
        rows.append((name, len(units), sum(units.values()), *(h[name] for h in hours), moved[name], volumes[name]))
    labels = ("At work", "Rented", "Regular (h)", "Overtime (h)", "Moves", "Volume (m³)")
    table = table_of(["Machine"], dict.fromkeys(labels, 0), rows)
    return table if scope.has_moves(plan.scenario) else table.without(5, 6)


def moves(plan: Plan) -> Counter[str]:
    """The visits of each row that moves, but for those in which a crew carries on."""
    moving = {machine.id for machine in plan.scenario.machines if machine.moves}
    visits = {(a.machine, a.site, a.period) for a in plan.assignments if a.machine in moving and not a.carries_on}
    return Counter(machine for machine, _, _ in visits)


def hours(plan: Plan, kind: str | None = None) -> Chart:
    machines = {machine.id for machine in plan.scenario.machines if kind in (None, machine.kind)}
    work = [a for a in plan.assignments if a.machine in machines]
    layers = [
        Layer("Regular", theme.GREEN, sums(work, "period", "regular_hours")),
        Layer("Overtime", theme.ORANGE, sums(work, "period", "overtime_hours")),
    ]
    return stacked(f"{words.title(kind or words.machine(plan.scenario))} hours", "Hours", plan.scenario.periods, layers)
