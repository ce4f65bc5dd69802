"""What a plan buys: suppliers' deliveries, and trucks."""

from typing import NamedTuple

from engine.plan import Plan
from engine.report.exhibits import Chart, Layer, Series, bundled, stacked, sums
from engine.report.plan import frames, scope
from engine.report.style import theme, words
from engine.scenario.chain import chain_of


class Share(NamedTuple):
    supplier: str
    cargo: str
    quantity: float
    share: float
    cost: float
    saving: float


def bought(plan: Plan) -> list[str]:
    """The cargoes that suppliers deliver, the one that costs most first."""
    return [cargo for cargo, _ in sums(plan.orders, "cargo", "cost").most_common()]


def orders(plan: Plan, cargo: str) -> Chart:
    layers = []
    for supplier, colour in theme.supplier_colours(plan.scenario).items():
        if rows := [order for order in plan.orders if (order.supplier, order.cargo) == (supplier, cargo)]:
            notes = {order.period: f"{words.percent(order.share)} · tier {order.tier}" for order in rows}
            layers.append(Layer(supplier, colour, sums(rows, "period", "quantity"), notes))
    unit = f"{words.cargo(cargo)} ({chain_of(plan.scenario).unit(cargo)})"
    return stacked("Orders by period, with share and tier", unit, plan.scenario.periods, bundled(layers, "supplier"))


def shares(plan: Plan, cargo: str | None = None) -> Chart:
    """Each supplier's part of its own cargo. Several cargoes have no unit in common, so their bars are shares."""
    scenario, colours = plan.scenario, theme.supplier_colours(plan.scenario)
    amounts, cost, saving = (sums(plan.orders, "supplier", name) for name in ("quantity", "cost", "saving"))
    totals = sums(plan.orders, "cargo", "quantity")
    rows = [
        Share(s.id, s.cargo, amounts[s.id], amounts[s.id] / (totals[s.cargo] or 1), cost[s.id], saving[s.id])
        for s in scenario.suppliers
        if cargo in (None, s.cargo) and (s.cargo in totals or not totals)
    ]
    rows.sort(key=lambda row: (row.cargo, -row.quantity))
    table, cargoes = frames.headed(scenario, "shares", rows), {row.cargo for row in rows}
    each, notes = [colours[row.supplier] for row in rows], [words.percent(row.share) for row in rows]
    if not scope.buys_wood(scenario):
        table = table.renamed("Bought (t)", "Pellets (t)")
    share = table.labels.index("Share (%)")
    if len(cargoes) != 1:
        table = table._replace(totals=tuple(label for label in table.totals if label != "Share (%)"))
        return Chart("Each supplier's share of its cargo", "%", table, [Series(share, theme.GREEN, each, notes)])
    (cargo,) = cargoes
    series = Series(share - 1, theme.GREEN, each, notes)
    return Chart(f"{words.cargo(cargo)} by supplier", chain_of(scenario).unit(cargo), table, [series])


def loads(plan: Plan) -> Chart:
    colours = theme.cargo_colours(plan.scenario)
    layers = [
        Layer(
            words.cargo(truck.cargo) + (" (haulier)" if truck.haulier else ""),
            colours[truck.cargo],
            sums((fleet for fleet in plan.trucks if fleet.cargo == truck.cargo), "period", "loads"),
        )
        for truck in plan.scenario.trucks
    ]
    return stacked("Loads by period", "Loads", plan.scenario.periods, bundled(layers, "fleet"))


def trucks(plan: Plan, period: str) -> Chart:
    """Hauliers have no fleet to show."""
    fleets = {fleet.cargo: fleet for fleet in plan.trucks if fleet.period == period and not fleet.haulier}
    tiers = {name: f"tier {fleet.tier}" for name, fleet in fleets.items() if fleet.tier}
    layers = [
        Layer("Owned, at work", theme.GREEN, {name: f.owned - f.idle_owned for name, f in fleets.items()}),
        Layer("Hired, at work", theme.BLUE, {name: f.hired - f.idle_hired for name, f in fleets.items()}, tiers),
        Layer("Hired, idle to reach a tier", "#9ccbe8", {name: f.idle_hired for name, f in fleets.items()}),
        Layer("Owned, idle", theme.PALE, {name: f.idle_owned for name, f in fleets.items()}),
    ]
    return stacked(
        f"Trucks in {period}, with the hire tier reached", "Trucks", list(fleets), layers, "Cargo", words.cargo
    )
