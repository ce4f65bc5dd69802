"""Machines that move. A row's hours are pooled over its visits, and its units are named afterwards."""

from engine.model import one_go
from engine.model.builder import Expression, Model, ceiling
from engine.model.ceilings import whole_part
from engine.scenario.chain import regional_weight
from engine.scenario.schema import Machine, Site


def add(model: Model) -> None:
    for machine, period in model.each(model.chain.machines):
        if machine.moves:
            hours = [_visit(model, machine, site, period) for site in model.ceilings[period].jobs[machine.id]]
            crew(model, machine, period, sum(spent for spent, _ in hours), sum(most for _, most in hours))


def _visit(model: Model, machine: Machine, site: Site, period: str) -> tuple[Expression, float]:
    """Its hours with the move, and the most that they can be. The first working hour comes with the visit."""
    key, most = (machine.id, site.id, period), model.ceilings[period].hours(machine, site.id)
    if not whole_part(most):
        return 0, 0
    visit = model.variable("visit", key, 1)
    further = model.variable("further_hours", key, most - 1)
    model.rule("visited_site", key, visit <= model.access[site.id])
    if most > 1:
        model.rule("visit_hours", key, further <= (most - 1) * visit)
    working = model.working[key] = visit + further
    points = regional_weight(site) / (machine.regular_hours + machine.overtime_hours)
    move = visit - one_go.carrying_on(model, machine, site.id, period)
    model.charge(move, cost=machine.move_cost)
    model.charge(working, jobs=machine.jobs_per_hour * site.unemployment, development=points)
    model.charge(working, cost=machine.travel_cost * model.chain.home_km(machine.id, site.id))
    model.output[site.id, machine.kind, period].append(model.chain.output_rate(*key) * working)
    return working + machine.move_hours * move, max(most, 1) + machine.move_hours


def crew(model: Model, machine: Machine, period: str, hours: Expression, most_hours: float) -> None:
    """How many machines work those hours, and how many of the hours are overtime."""
    if not most_hours:
        return
    key, share = (machine.id, period), model.chain.share(machine.id, period)
    least_hours = share * max(machine.min_hours, 1)
    most = min(machine.owned + machine.rentable, whole_part(most_hours / least_hours))
    each_regular = min(share * machine.regular_hours, most_hours)
    each_overtime = min(share * machine.overtime_hours, most_hours - each_regular)
    at_work = model.variable("at_work", key, most)
    regular = model.variable("crew_regular", key, min(most * each_regular, most_hours))
    overtime = model.variable("crew_overtime", key, min(most * each_overtime, most_hours))
    rented = model.variable("rented", key, ceiling(at_work) - machine.owned)
    model.rule("crew_hours", key, hours == regular + overtime)
    model.rule("crew_regular_hours", key, regular <= each_regular * at_work)
    model.rule("crew_overtime_hours", key, overtime <= each_overtime * at_work)
    model.rule("crew_minimum_hours", key, regular + overtime >= least_hours * at_work)
    if most > machine.owned:
        model.rule("crew_rent", key, at_work <= machine.owned + rented)
    model.charge(rented, cost=machine.rent)
    model.charge(regular, cost=machine.regular_cost, co2=machine.co2_per_hour)
    model.charge(overtime, cost=machine.overtime_price, co2=machine.co2_per_hour)
