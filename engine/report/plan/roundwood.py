"""The roundwood that a plan cuts, delivers and keeps, and what it costs at the gate. Residue and chips are left out."""

from collections import Counter

from engine.plan import Plan
from engine.plan.tables import Entry
from engine.report.exhibits import Chart, Layer, Series, bundled, distinct, sums, table_of
from engine.report.style import theme, words
from engine.scenario.chain import Chain, chain_of
from engine.scenario.costs import COSTS, Bearer

COST_RULE = (
    "The delivered cost is that of roundwood at the gate of a mill or buyer: leases, roads, stumpage, felling, bought "
    "wood, haulage and stock on the way. It leaves out milling, penalties and fixed costs."
)


def cut(plan: Plan) -> Counter[str]:
    """By period."""
    return sums(plan.roadside, "period", "cut")


def delivered(plan: Plan) -> Counter[str]:
    """To mills and buyers, by period."""
    chain = chain_of(plan.scenario)
    arrivals = (f for f in plan.flows if f.cargo in chain.cargoes.assortments and f.destination not in chain.terminals)
    return sums(arrivals, "period", "quantity")


def stock(plan: Plan) -> Counter[str]:
    """At the close of each period, in all places."""
    assortments = chain_of(plan.scenario).cargoes.assortments
    return sums((row for row in plan.stocks if row.cargo in assortments), "period", "stock")


def opening_stock(plan: Plan) -> float:
    chain = chain_of(plan.scenario)
    return sum(store.opening.get(name, 0) for store in chain.stores.values() for name in chain.cargoes.assortments)


def delivered_cost(plan: Plan) -> float | None:
    """Of a m³, by `COST_RULE`. None where nothing is delivered."""
    chain, volume = chain_of(plan.scenario), delivered(plan).total()
    cost = sum(entry.amount for entry in plan.ledger if _is_before_the_gate(chain, entry))
    return cost / volume if volume > 1e-6 else None


def _is_before_the_gate(chain: Chain, entry: Entry) -> bool:
    """The change in stock value counts, so that wood from stock is not free and wood left there is not paid twice."""
    is_of_wood = entry.item == "stock_value" or COSTS[entry.item].bearer not in (Bearer.SALE, Bearer.NOTHING)
    return is_of_wood and entry.place not in chain.plants and entry.cargo in ("", *chain.cargoes.assortments)


def cut_chart(plan: Plan) -> Chart:
    """Its table has a row for each period: the cut of each assortment and in all, and what is delivered and kept."""
    colours, periods = theme.cargo_colours(plan.scenario), plan.scenario.periods
    each = [
        Layer(
            words.cargo(name), colours[name], sums((r for r in plan.roadside if r.assortment == name), "period", "cut")
        )
        for name in chain_of(plan.scenario).cargoes.assortments
    ]
    layers = bundled(each, "assortment")
    named = layers if layers[1:] else []
    columns = [*(layer.amounts for layer in named), cut(plan), delivered(plan), stock(plan)]
    names = [*(layer.name for layer in named), "Cut in all" if named else "Cut", "Delivered", "Closing stock"]
    labels = distinct(f"{name} (m³)" for name in names)
    rows = [(period, *(float(column.get(period, 0)) for column in columns)) for period in periods]
    table = table_of(["Period"], dict.fromkeys(labels, 0), rows, labels[:-1])
    series = [Series(at, layer.colour) for at, layer in enumerate(layers, 1)]
    return Chart("Cut by period", "m³", table, series, "columns")


def finding(plan: Plan) -> str:
    volumes, worked = cut(plan), sum(site.cut > 0 for site in plan.sites)
    if not worked:
        return "The plan cuts nothing."
    among = f"{worked:,} of {words.count(len(plan.sites), words.site(plan.scenario))}"
    lead = f"The plan cuts {words.number(volumes.total())} m³ on {among}."
    low, high = (words.number(pick(volumes[period] for period in plan.scenario.periods)) for pick in (min, max))
    return lead + f" A period's cut is between {low} and {high} m³." * (low != high)
