"""Machines that stay on one site (Eq 12-14, 19-26). Counting identical ones removes their symmetry."""

from engine.model.builder import Expression, Model, ceiling
from engine.model.ceilings import whole_part
from engine.scenario.chain import regional_weight
from engine.scenario.schema import Machine, Site


def add(model: Model) -> None:
    for machine, period in model.each(model.chain.machines):
        if machine.moves:
            continue
        placed = sum(_crew(model, machine, site, period) for site in model.ceilings[period].jobs[machine.id])
        most_rented = min(machine.rentable, ceiling(placed) - machine.owned)
        rented = model.variable("rented", (machine.id, period), most_rented)
        model.rule("machine_count", (machine.id, period), placed <= machine.owned + rented)
        model.charge(rented, cost=machine.rent)


def _crew(model: Model, machine: Machine, site: Site, period: str) -> Expression:
    """How many machines of a row work on a site, and for how long."""
    share, ceilings = model.chain.share(machine.id, period), model.ceilings[period]
    least_hours, most_hours = share * max(machine.min_hours, 1), ceilings.hours(machine, site.id)
    most = min(machine.owned + machine.rentable, whole_part(most_hours / least_hours))
    if not most:
        return 0
    key = machine.id, site.id, period
    each_regular = min(share * machine.regular_hours, most_hours)
    each_overtime = min(share * machine.overtime_hours, most_hours - each_regular)
    placed = model.variable("placed", key, most)
    regular = model.variable("regular", key, min(most * each_regular, most_hours))
    overtime = model.variable("overtime", key, min(most * each_overtime, most_hours))
    model.rule("leased_site", key, placed <= most * model.access[site.id])
    if each_regular:
        model.rule("regular_hours", key, regular <= each_regular * placed)
    if each_overtime:
        model.rule("overtime_hours", key, overtime <= each_overtime * placed)
    model.rule("minimum_hours", key, regular + overtime >= least_hours * placed)
    model.working[key] = regular + overtime
    model.charge(regular + overtime, cost=machine.travel_cost * model.chain.home_km(machine.id, site.id))
    model.charge(placed, development=regional_weight(site))
    for hours, price in ((regular, machine.regular_cost), (overtime, machine.overtime_price)):
        model.charge(hours, cost=price, co2=machine.co2_per_hour, jobs=machine.jobs_per_hour * site.unemployment)
        model.output[site.id, machine.kind, period].append(model.chain.output_rate(*key) * hours)
    return placed
