"""What plants make and hold, and the demand that is met."""

from dataclasses import replace

from engine.plan import Plan
from engine.report.exhibits import Chart, Layer, stacked, sums
from engine.report.style import theme, words
from engine.scenario.chain import chain_of


def output(plan: Plan, product: str) -> Chart:
    rows, colour = (
        [row for row in plan.production if row.product == product],
        theme.cargo_colours(plan.scenario)[product],
    )
    made = sums(rows, "period", "made")
    own = sums((replace(row, made=min(row.made, row.own_capacity)) for row in rows), "period", "made")
    layers = [Layer("Made", colour, own)]
    if any(row.extra_capacity for row in rows):
        layers.append(Layer("With extra", colour, made - own, hatched=True))
    layers.append(Layer("Unused", theme.PALE, sums(rows, "period", "capacity") - made))
    return stacked("Output against capacity", chain_of(plan.scenario).unit(product), plan.scenario.periods, layers)


def stock(plan: Plan, product: str) -> Chart:
    rows = [row for row in plan.production if row.product == product]
    extra = sums(rows, "period", "extra_room")
    own = sums(rows, "period", "stock") - extra
    layers = [Layer("Own room", "#7a4f24", own), Layer("Extra room", "#c9a27a", extra)]
    return stacked("Closing stock of raw material", "m³", plan.scenario.periods, layers)


def demand(plan: Plan, product: str) -> Chart:
    rows = [row for row in plan.demand if row.product == product]
    layers = [
        Layer("Met", theme.cargo_colours(plan.scenario)[product], sums(rows, "period", "shipped")),
        Layer("Lost", theme.INK, sums(rows, "period", "lost")),
    ]
    return stacked("Demand met and lost", chain_of(plan.scenario).unit(product), plan.scenario.periods, layers)


def demand_by_product(plan: Plan) -> Chart:
    """In shares of each product's target, where the units differ."""
    met, lost, target = (sums(plan.demand, "product", name) for name in ("shipped", "lost", "target"))
    wanted = [product for product in target if target[product]]
    units = set(map(chain_of(plan.scenario).unit, wanted))
    scale = {product: 100 / target[product] if len(units) > 1 else 1 for product in wanted}
    layers = [
        Layer(name, colour, {product: amounts[product] * scale[product] for product in wanted})
        for name, colour, amounts in (("Met", theme.GREEN, met), ("Lost", theme.INK, lost))
    ]
    unit = units.pop() if len(units) == 1 else "% of each product's demand"
    return stacked("Demand met and lost", unit, wanted, layers, "Product", words.cargo)._replace(style="stacked")
