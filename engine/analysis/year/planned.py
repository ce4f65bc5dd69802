"""A plan's account: its audited tables and its ledger, with every cost in the period in which it falls."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from engine.analysis.year.account import REVENUE, Account, Key, Money, Quantity, summed
from engine.plan import Plan
from engine.plan.objectives import revenue_of
from engine.plan.tables import Entry
from engine.scenario.cargoes import FUELS
from engine.scenario.chain import Chain, chain_of

HOURLY = ("regular_hours", "overtime", "travel")
CUT, HAULED = Key("cut"), Key("hauled")
_WITH_THE_CUT = (*HOURLY, "moves", "stumpage", "discarding")


@lru_cache(maxsize=2)
def account_of(plan: Plan) -> Account:
    """Its profit is the plan's."""
    chain = chain_of(plan.scenario)
    quantities = list(_quantities(plan, chain))
    changes = list(gains(chain, quantities, chain.periods))
    sales = (
        Money(REVENUE, row.period, revenue_of(chain, row)[0], Key("sold", row.customer, row.product))
        for row in plan.demand
    )
    money = (*sales, *_costs(plan, chain), *stock_values(chain, changes))
    return summed(chain, chain.periods, quantities + changes, money)


def driver_of(chain: Chain, entry: Entry) -> Key | None:
    """Plants keep no product in stock, so what they make and burn follows what is sold."""
    if entry.to in chain.customers:
        return Key("sold", entry.to, entry.cargo)
    if entry.item == "production" or (entry.to and entry.cargo in FUELS):
        return Key("sold", "", chain.plants[entry.to or entry.place].product)
    if entry.to:
        return Key("bought", "", entry.cargo) if entry.place in chain.suppliers else HAULED
    return CUT if entry.item in _WITH_THE_CUT else None


def gains(chain: Chain, quantities: Iterable[Quantity], periods: tuple[str, ...]) -> Iterator[Quantity]:
    """The rise in the stock of each wood that has a value. `periods` are the first ones of the chain."""
    stocks = Account(quantities=tuple(row for row in quantities if row.key.measure == "stock"))
    for wood in chain.stock_values:
        before = sum(store.opening.get(wood, 0) for store in chain.stores.values())
        for period in periods:
            closing = stocks.total(Key("stock", "", wood), [period])
            yield Quantity(Key("gain", "", wood), period, closing - before)
            before = closing


def stock_values(chain: Chain, changes: Iterable[Quantity]) -> Iterator[Money]:
    for key, period, gain in changes:
        yield Money("stock_value", period, -gain * chain.stock_values[key.cargo], key)


def _quantities(plan: Plan, chain: Chain) -> Iterator[Quantity]:
    for pile in plan.roadside:
        yield Quantity(Key("cut", pile.site, pile.assortment), pile.period, pile.cut)
    for stock in plan.stocks:
        yield Quantity(Key("stock", stock.place, stock.cargo), stock.period, stock.stock)
    for work in plan.assignments:
        yield Quantity(Key("hours", work.machine), work.period, work.hours)
    for row in plan.demand:
        yield Quantity(Key("committed", row.customer, row.product), row.period, row.committed)
    for flow in plan.flows:
        yield Quantity(arrival(chain, flow.destination, flow.cargo), flow.period, flow.quantity)
        if flow.origin in chain.suppliers:
            yield Quantity(Key("bought", flow.origin, flow.cargo), flow.period, flow.quantity)
        elif flow.origin in chain.sites and flow.destination not in chain.customers:
            yield Quantity(HAULED, flow.period, flow.quantity)


def arrival(chain: Chain, place: str, cargo: str) -> Key:
    return Key("sold" if place in chain.customers else "received", place, cargo)


def _costs(plan: Plan, chain: Chain) -> Iterator[Money]:
    """A lease falls due with the site's first cut, and a road with the first cut or load behind it."""
    due: dict[str, str] = {}
    cut = [(pile.period, pile.site, True) for pile in plan.roadside if pile.cut]
    loaded = [(flow.period, flow.origin, False) for flow in plan.flows if flow.origin in chain.sites]
    for period, site, is_cut in sorted(cut + loaded, key=lambda use: chain.periods.index(use[0])):
        for name in (*chain.roads_to[site], site) if is_cut else chain.roads_to[site]:
            due.setdefault(name, period)
    for entry in (entry for entry in plan.ledger if entry.item != "stock_value"):
        yield Money(entry.item, entry.period or due.get(entry.place), entry.amount, driver_of(chain, entry))
