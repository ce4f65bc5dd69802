"""What plants make and hold, and the demand that is met."""

from dataclasses import replace

from engine.plan import Plan
from engine.report.exhibits import Chart, Layer, stacked, sums
from engine.report.style import theme, words


def output(plan: Plan, product: str) -> Chart:
    rows, colour = [row for row in plan.production if row.product == product], theme.CARGO_COLOURS[product]
    made = sums(rows, "period", "made")
    own = sums((replace(row, made=min(row.made, row.own_capacity)) for row in rows), "period", "made")
    layers = [Layer("Made", colour, own)]
    if any(row.extra_capacity for row in rows):
        layers.append(Layer("With extra", colour, made - own, hatched=True))
    layers.append(Layer("Unused", theme.PALE, sums(rows, "period", "capacity") - made))
    return stacked("Output against capacity", "m³", plan.scenario.periods, layers)


def stock(plan: Plan, product: str) -> Chart:
    rows = [row for row in plan.production if row.product == product]
    extra = sums(rows, "period", "extra_room")
    own = sums(rows, "period", "stock") - extra
    layers = [Layer("Own room", "#7a4f24", own), Layer("Extra room", "#c9a27a", extra)]
    return stacked("Closing stock of raw material", "m³", plan.scenario.periods, layers)


def demand(plan: Plan, product: str) -> Chart:
    rows = [row for row in plan.demand if row.product == product]
    layers = [
        Layer("Met", theme.CARGO_COLOURS[product], sums(rows, "period", "shipped")),
        Layer("Lost", theme.INK, sums(rows, "period", "lost")),
    ]
    return stacked("Demand met and lost", "m³", plan.scenario.periods, layers)


def demand_by_product(plan: Plan) -> Chart:
    met, lost = (sums(plan.demand, "product", name) for name in ("shipped", "lost"))
    layers = [Layer("Met", theme.GREEN, met), Layer("Lost", theme.INK, lost)]
    return stacked("Demand met and lost", "m³", list(met), layers, "Product", words.title)._replace(style="stacked")
