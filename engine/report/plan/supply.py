"""What a plan buys: suppliers' deliveries, and trucks."""

from engine.plan import Plan
from engine.report.exhibits import Chart, Layer, Series, stacked, sums, table_of
from engine.report.style import theme, words


def orders(plan: Plan) -> Chart:
    layers = []
    for supplier, colour in theme.supplier_colours(plan.scenario).items():
        if rows := [order for order in plan.orders if order.supplier == supplier]:
            notes = {order.period: f"{words.percent(order.share)} · tier {order.tier}" for order in rows}
            layers.append(Layer(supplier, colour, sums(rows, "period", "quantity"), notes))
    return stacked("Orders by period, with share and tier", "t", plan.scenario.periods, layers)


def shares(plan: Plan) -> Chart:
    money, colours = plan.scenario.currency, theme.supplier_colours(plan.scenario)
    tonnes, cost, saving = (sums(plan.orders, "supplier", name) for name in ("quantity", "cost", "saving"))
    names, total = sorted(colours, key=lambda name: -tonnes[name]), sum(tonnes.values()) or 1
    digits = dict.fromkeys(("Pellets (t)", "Share (%)", f"Cost ({money})", f"Saved by tiers ({money})"), 0)
    rows = [(name, tonnes[name], 100 * tonnes[name] / total, cost[name], saving[name]) for name in names]
    series = Series(1, theme.GREEN, [colours[name] for name in names], [words.percent(row[2] / 100) for row in rows])
    return Chart("Pellets by supplier", "t", table_of(["Supplier"], digits, rows, totals=digits), [series])


def trucks(plan: Plan, period: str) -> Chart:
    fleets = {words.title(fleet.cargo): fleet for fleet in plan.trucks if fleet.period == period}
    tiers = {name: f"tier {fleet.tier}" for name, fleet in fleets.items() if fleet.tier}
    layers = [
        Layer("Owned, at work", theme.GREEN, {name: f.owned - f.idle_owned for name, f in fleets.items()}),
        Layer("Hired, at work", theme.BLUE, {name: f.hired - f.idle_hired for name, f in fleets.items()}, tiers),
        Layer("Hired, idle to reach a tier", "#9ccbe8", {name: f.idle_hired for name, f in fleets.items()}),
        Layer("Owned, idle", theme.PALE, {name: f.idle_owned for name, f in fleets.items()}),
    ]
    return stacked("Trucks by cargo, with the hire tier reached", "Trucks", list(fleets), layers, "Cargo")
