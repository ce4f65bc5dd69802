"""Each contract's commitment against its deliveries."""

from collections import Counter, defaultdict
from typing import NamedTuple

from engine.plan import Plan
from engine.plan.tables import Delivery
from engine.report.exhibits import Chart, Layer, end_to_end, stacked
from engine.report.plan import frames
from engine.report.style import theme, words
from engine.scenario.chain import chain_of

_COLOURS = {"Delivered": theme.GREEN, "Short": theme.ORANGE, "Sold beyond it": theme.PALE}
_SLIVER = 0.005  # a shortfall below it is rounding


class Contract(NamedTuple):
    """All of one customer's demand for one product, where some is committed. No period makes up for another."""

    name: str
    customer: str
    product: str
    committed: float
    kept: float
    short: float
    beyond: float
    periods_short: int
    penalty: float
    deliveries: list[Delivery]


def contracts(plan: Plan) -> list[Contract]:
    """The highest penalty first."""
    deliveries = defaultdict(list)
    for row in plan.demand:
        deliveries[row.customer, row.product].append(row)
    bound = {key: rows for key, rows in deliveries.items() if any(row.committed for row in rows)}
    held = Counter(customer for customer, _ in bound)
    found = [
        Contract(
            name=customer if held[customer] == 1 else f"{customer}, {words.cargo_spoken(product)}",
            customer=customer,
            product=product,
            committed=sum(row.committed for row in rows),
            kept=sum(map(_kept, rows)),
            short=sum(row.short for row in rows),
            beyond=sum(map(_beyond, rows)),
            periods_short=sum(row.short > _SLIVER for row in rows),
            penalty=sum(row.penalty for row in rows),
            deliveries=rows,
        )
        for (customer, product), rows in bound.items()
    ]
    return sorted(found, key=lambda contract: -round(contract.penalty, 2))


def short_periods(contract: Contract) -> list[str]:
    return [row.period for row in contract.deliveries if row.short > _SLIVER]


def _kept(row: Delivery) -> float:
    return row.committed - row.short


def _short(row: Delivery) -> float:
    return row.short


def _beyond(row: Delivery) -> float:
    return max(row.shipped - row.committed, 0)


def overview(plan: Plan) -> Chart:
    rows = contracts(plan)
    table, unit = frames.headed(plan.scenario, "contracts", rows), frames.unit_of(plan.scenario, "contracts", rows)
    return end_to_end("Commitments against deliveries", unit, table, _COLOURS)


def by_period(plan: Plan, contract: Contract) -> Chart:
    layers = [
        Layer(name, colour, {row.period: amount(row) for row in contract.deliveries})
        for (name, colour), amount in zip(_COLOURS.items(), (_kept, _short, _beyond), strict=True)
    ]
    unit = chain_of(plan.scenario).unit(contract.product)
    return stacked(f"{contract.name}, by period", unit, plan.scenario.periods, layers)


def finding(plan: Plan) -> str:
    """The plan must have a contract."""
    found = contracts(plan)
    short = [contract for contract in found if contract.periods_short]
    if not short:
        return "Every commitment is delivered in full."
    missing = words.quantities(plan.scenario, ((contract.product, contract.short) for contract in short))
    penalty = words.money(sum(contract.penalty for contract in short), plan.scenario.currency)
    which = f"{len(short)} of {len(found)} contracts fall" if short[1:] else f"The contract with {short[0].name} falls"
    return f"{which} short by {missing or 'a fraction'}, which costs {penalty}."
