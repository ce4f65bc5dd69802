"""The sentence that opens each view of a plan."""

from typing import Literal

from engine.plan import Plan
from engine.report.exhibits import sums
from engine.report.plan import scope, supply
from engine.report.plan.machines import moves
from engine.report.style import words
from engine.report.style.words import cargo, cargo_spoken, count, demand_met, money, number, percent, quantities, title
from engine.scenario.cargoes import PELLETS
from engine.scenario.chain import chain_of, standing_costs

_MOST_CARGOES = 2


def leases(plan: Plan) -> str:
    leased = [site for site in plan.sites if site.leased]
    if not leased:
        return f"The plan leases no {words.site(plan.scenario)}."
    cut, volume = sum(site.cut for site in leased), sum(site.volume for site in leased)
    return (
        f"{len(leased)} of {count(len(plan.sites), words.site(plan.scenario))} leased for "
        f"{money(sum(site.lease_cost for site in leased), plan.scenario.currency)}. "
        f"The cut is {number(cut)} m³, {percent(cut / volume if volume else 0)} of the leased volume."
    )


def machines(plan: Plan) -> str:
    if not plan.assignments:
        return f"No {words.machine(plan.scenario)} works in this plan."
    hours, overtime = sum(a.hours for a in plan.assignments), sum(a.overtime_hours for a in plan.assignments)
    units = {(a.machine, a.unit): a.rented for a in plan.assignments}
    moved, share = moves(plan).total(), percent(sum(a.move_hours for a in plan.assignments) / hours)
    moving = f", and {count(moved, 'move')} {'takes' if moved == 1 else 'take'} {share}"
    return (
        f"{count(len(units), words.machine(plan.scenario))} at work, {sum(units.values()) or 'none'} of them rented, "
        f"for {number(hours)} hours. Overtime is {percent(overtime / hours)} of the hours{moving if moved else ''}."
    )


def crew_rules(plan: Plan) -> str:
    """Blank where no setting binds the crews."""
    settings, said = plan.scenario.settings, []
    if settings.one_go:
        but = ", unless it may be cut in parts" * any(site.in_parts for site in plan.scenario.sites)
        said.append(f"A crew finishes a stand before it starts the next{but}.")
    if settings.frozen_through:
        said.append(
            f"Through {settings.frozen_through}, {words.machine(plan.scenario)}s work only where they are placed."
        )
    return " ".join(said)


def supplier_lead(plan: Plan, name: str) -> str:
    """Of one cargo, without a full stop."""
    amounts = sums((order for order in plan.orders if order.cargo == name), "supplier", "quantity")
    (largest, most), total = amounts.most_common(1)[0], amounts.total()
    whole = f"{number(total)} {chain_of(plan.scenario).unit(name)} of {cargo_spoken(name)}"
    return f"{largest} supplies {percent(most / total)} of the {whole}{'' if name == PELLETS else ' bought'}"


def supplier_saving(plan: Plan) -> str:
    saving = sum(order.saving for order in plan.orders)
    verb = "save" if saving >= 0 else "cost"
    return f"The tiers reached {verb} {money(abs(saving), plan.scenario.currency)} against first-tier prices."


def suppliers(plan: Plan) -> str:
    if not plan.orders:
        return (
            "The plan buys nothing from suppliers." if scope.buys_wood(plan.scenario) else "The plan buys no pellets."
        )
    leads = (supplier_lead(plan, name) for name in supply.bought(plan)[:_MOST_CARGOES])
    return ". ".join([*leads, supplier_saving(plan)])


def busiest_period(plan: Plan) -> str:
    """The period with the most hired trucks, and then the most loads."""
    return max(
        plan.scenario.periods,
        key=lambda period: [
            sum(getattr(f, key) for f in plan.trucks if f.period == period) for key in ("hired", "loads")
        ],
    )


def trucks(plan: Plan) -> str:
    loads, hired = sum(fleet.loads for fleet in plan.trucks), sums(plan.trucks, "period", "hired")
    in_all, hauled = count(round(loads), "load"), sum(fleet.loads for fleet in plan.trucks if fleet.haulier)
    if hauled and not any(fleet.loads or fleet.hired for fleet in plan.trucks if not fleet.haulier):
        return f"{in_all} in all, and hauliers carry every one."
    lead = f"{in_all} in all, {number(hauled)} of them by hauliers." if hauled else f"{in_all} in all."
    if not hired.total():
        return f"{lead} No truck is hired." if hauled else f"No truck is hired. Owned trucks carry {in_all}."
    period, cost = busiest_period(plan), money(sum(fleet.cost for fleet in plan.trucks), plan.scenario.currency)
    return f"{lead} Hiring costs {cost} and peaks at {count(hired[period], 'truck')} in {period}."


def production(plan: Plan, product: str) -> str:
    made, capacity, extra = (
        sum(getattr(row, key) for row in plan.production if row.product == product)
        for key in ("made", "capacity", "extra_capacity")
    )
    target, shipped = (
        sum(getattr(r, key) for r in plan.demand if r.product == product) for key in ("target", "shipped")
    )
    unit = chain_of(plan.scenario).unit(product)
    met = f"{percent(shipped / target)} of demand is met" if target else "there is no demand"
    used = f" Plants make {number(made)} {unit}, {percent(made / capacity)} of capacity." if capacity else ""
    return f"{cargo(product)}: {met}.{used}" + f" Extra bought: {number(extra)} {unit}." * (extra >= 0.5)


def flows(plan: Plan) -> str:
    lanes, loads = {(f.origin, f.destination) for f in plan.flows}, sum(f.loads or 0 for f in plan.flows)
    trains = sum(row.departures for row in plan.departures)
    by_train = f" by truck and {trains:,} by train or ship" if trains else ""
    return f"The plan moves {count(round(loads), 'load')}{by_train}, and uses {count(len(lanes), 'lane')}."


def plants(plan: Plan) -> str:
    if not plan.production:
        return "The company has no plant."
    made, capacity = (sums(plan.production, "product", key) for key in ("made", "capacity"))
    lead = f"Plants make {quantities(plan.scenario, made.items()) or 'nothing'}"
    if len(set(map(chain_of(plan.scenario).unit, made))) > 1 or not capacity.total():
        return f"{lead}."
    return f"{lead}, {percent(made.total() / capacity.total())} of their capacity."


def demand(plan: Plan) -> str:
    lost = quantities(plan.scenario, ((row.product, row.lost) for row in plan.demand))
    return f"The plan meets {demand_met(plan, 'of demand')}" + (f", and loses {lost}." if lost else ".")


def revenue(plan: Plan) -> str:
    assert plan.objectives is not None
    currency, total = plan.scenario.currency, sum(line.amount for line in plan.revenue)
    said = f"Revenue of {money(total, currency)} leaves {money(plan.objectives.profit, currency)}"
    gain = -sum(line.amount for line in plan.costs if line.item == "stock_value")
    if abs(gain) < 0.5:
        return f"{said}."
    return f"{said}, counting a {'gain' if gain > 0 else 'fall'} of {money(abs(gain), currency)} in stock value."


def largest(plan: Plan, name: Literal["costs", "emissions"]) -> str:
    """Blank where every item is 0. The change in stock value is not paid, so it is left out."""
    lines = [line for line in getattr(plan, name) if line.item != "stock_value"]
    top = max(lines, key=lambda line: line.amount)
    if not top.amount:
        return ""
    item = title(top.item) if top.item.startswith("mdf") else title(top.item).lower()
    what = "cost" if name == "costs" else "source of CO₂"
    return f"Largest {what}: {item} ({percent(top.amount / sum(line.amount for line in lines))})."


def money_and_co2(plan: Plan) -> str:
    return " ".join(filter(None, (revenue(plan), largest(plan, "costs"), largest(plan, "emissions"))))


def proof(plan: Plan) -> str:
    assert plan.objectives is not None
    if plan.bound is None:
        return "No limit on the score is proven for these inputs. Solve again to prove one."
    score, bound = (money(value, plan.scenario.currency) for value in (plan.objectives.score, plan.bound))
    return f"This plan scores {score}, and no plan can score above {bound}. " + (
        f"{title(plan.method)} method, {plan.seconds:.1f} s."
    )


def gap_basis(plan: Plan) -> str:
    """Blank where there are no standing costs."""
    if not (standing := standing_costs(plan.scenario)):
        return ""
    amount = money(standing, plan.scenario.currency)
    return f"The gap is a share of the score before the {amount} of overhead and fixed costs that every plan pays."
