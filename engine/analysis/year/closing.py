"""The account of the periods that have passed: the plan's, corrected by what really happened.

Actual figures are totals for all those periods, and are spread over them as the planned ones were. Besides the measures
of an account, they may be a `price` at a customer, a `supplier price`, or the `cost` of an item.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean

from engine.analysis.rolling.past import Past
from engine.analysis.year.account import NOISE, REVENUE, Account, Basis, Key, Money, Quantity, summed
from engine.analysis.year.limits import limits_of
from engine.analysis.year.planned import CUT, HAULED, HOURLY, account_of, arrival, driver_of, gains, stock_values
from engine.plan import Plan
from engine.plan.ledger import HOLDING
from engine.plan.tables import Delivery, Entry
from engine.scenario.chain import Chain, chain_of
from engine.scenario.costs import COSTS

Figures = Mapping[Key, float]

_PURCHASES = ("pellets", "bought_wood")
_COUNTED_ANEW = ("stock_value", "quota_penalties")


def planned_figures(plan: Plan, past: Past) -> dict[Key, float]:
    """Every figure that can be entered besides those of `past`, which is as planned."""
    closing = _Closing(plan, past, {})
    account = closing.account()
    items = (item for item in COSTS if item != "stock_value" and closing.whole.amount(item))
    return closing.figures | {Key("cost", item): account.amount(item) for item in items}


def closed(plan: Plan, past: Past, entered: Figures) -> Account:
    """`past` has the actual cut and stocks, and `entered` any of the `planned_figures`."""
    return _Closing(plan, past, entered).account()


def _quantities_and_prices(plan: Plan, account: Account) -> dict[Key, float]:
    """`account` is the plan's, for the periods that have passed."""
    chain, periods, sales = chain_of(plan.scenario), account.periods, defaultdict[Key, list[Delivery]](list)
    for row in plan.demand:
        sales[Key("sold", row.customer, row.product)].append(row)
    quotas = (quota for quota in plan.scenario.quotas if quota.measure == "delivered")
    arrivals = (arrival(chain, quota.place or "", quota.cargo or "") for quota in quotas)
    hours = (Key("hours", machine) for machine in chain.machines)
    figures = {key: account.total(key) for key in (*sales, *arrivals, *hours)}
    revenues = defaultdict[Key | None, float](float)
    for line in (line for line in account.money if line.item == REVENUE):
        revenues[line.driver] += line.amount
    for key, rows in sales.items():
        price = revenues[key] / figures[key] if figures[key] > NOISE else _list_price(chain, rows, periods)
        figures[key._replace(measure="price")] = price
    for key in account.keys("bought"):
        paid = sum(order.cost for order in plan.orders if order.supplier == key.place and order.period in periods)
        figures[key._replace(measure="supplier price")] = paid / account.total(key)
    return figures


def _list_price(chain: Chain, rows: Sequence[Delivery], periods: Sequence[str]) -> float:
    """What a unit within the demand is expected to fetch, in those periods if the customer has any demand in them."""
    rows, optimism = [row for row in rows if row.period in periods] or rows, chain.settings.lambda_
    prices = (chain.sales[row.customer, row.product, row.period].price for row in rows)
    return fmean((1 - optimism) * fmean(price[:2]) + optimism * fmean(price[2:]) for price in prices)


def _correction(item: str, period: str, amount: float, driver: Key | None = None) -> Money:
    return Money(item, period, amount if abs(amount) > NOISE else 0.0, driver, "planned rates")


class _Closing:
    def __init__(self, plan: Plan, past: Past, entered: Figures) -> None:
        self.plan, self.past, self.entered = plan, past, entered
        self.chain, self.periods, self.last = chain_of(plan.scenario), past.periods, past.periods[-1]
        self.whole = account_of(plan)
        self.planned = self.whole.during(past.periods)
        self.figures = _quantities_and_prices(plan, self.planned)
        self.actual = summed(self.chain, past.periods, self._quantities(), ())

    def account(self) -> Account:
        parts = (self._revenue, self._ledger, self._unplanned, self._land, self._stocks, self._penalties)
        money = self._with_entered_costs([line for part in parts for line in part()])
        return summed(self.chain, self.periods, self.actual.quantities, money)

    def _quantities(self) -> list[Quantity]:
        totals = {key: amount for key, amount in self.entered.items() if key.measure in ("sold", "received", "hours")}
        for site, cut in self.past.cut.items():
            totals |= {Key("cut", site, wood): cut * part.share for wood, part in self.chain.yields[site].items()}
        totals[HAULED] = self._hauled(totals)
        stocks = [Quantity(Key("stock", *pile), self.last, stock) for pile, stock in self.past.stocks.items()]
        rows = [
            row
            for row in self.planned.quantities
            if row.key not in totals
            and row.key.measure != "gain"
            and (row.key.measure, row.period) != ("stock", self.last)
        ]
        rows += [row for key, total in totals.items() if total for row in self._spread(key, total)] + stocks
        return [*rows, *gains(self.chain, rows, self.periods)]

    def _spread(self, key: Key, total: float) -> Iterator[Quantity]:
        """What was not planned at all is put in the last period."""
        if (planned := self.planned.total(key)) <= NOISE:
            yield Quantity(key, self.last, total)
            return
        for period in self.periods:
            yield Quantity(key, period, self.planned.total(key, [period]) * (total / planned))

    def _hauled(self, totals: Figures) -> float:
        """More wood goes to plants and terminals if more is cut, unless it stays at the roadside or is sold there."""
        chain, planned = self.chain, self.planned
        more = sum(self.past.cut.values()) - planned.total(CUT)
        for (place, wood), stock in self.past.stocks.items():
            if place in chain.sites:
                more -= stock - planned.total(Key("stock", place, wood), [self.last])
        for key, total in totals.items():
            if key.measure == "sold" and key.cargo in chain.cargoes.assortments:
                more -= (total - planned.total(key)) * self._share_from_roadsides(key)
        return max(planned.total(HAULED) + more, 0)

    def _share_from_roadsides(self, sale: Key) -> float:
        flows = [f for f in self.plan.flows if (f.destination, f.cargo) == sale[1:] and f.period in self.periods]
        total = sum(flow.quantity for flow in flows)
        return sum(flow.quantity for flow in flows if flow.origin in self.chain.sites) / total if total else 1

    def _scaled(self, line: Money, key: Key | None) -> Money:
        """In proportion to the actual quantity."""
        if key is None or (planned := self.planned.total(key)) <= NOISE:
            return line
        if abs((actual := self.actual.total(key)) - planned) <= NOISE:
            return line
        return line._replace(amount=line.amount * actual / planned, basis="planned rates")

    def _revenue(self) -> Iterator[Money]:
        planned = {(line.driver, line.period): line for line in self.planned.money if line.item == REVENUE}
        for key, period, sold in (row for row in self.actual.quantities if row.key.measure == "sold"):
            if (price := key._replace(measure="price")) in self.entered:
                yield Money(REVENUE, period, sold * self.entered[price], key, "actual prices")
            elif (key, period) in planned and self.planned.total(key) > NOISE:
                yield self._scaled(planned[key, period], key)
            else:
                yield _correction(REVENUE, period, sold * self.figures.get(price, 0), key)

    def _ledger(self) -> Iterator[Money]:
        """The plan's own costs. Hourly ones follow the crew's hours, and those of loads and plants their driver."""
        for entry in (e for e in self.plan.ledger if e.period in self.periods and e.item not in _COUNTED_ANEW):
            line = Money(entry.item, entry.period, entry.amount, driver_of(self.chain, entry))
            if entry.item in HOURLY:
                line = self._scaled(line, Key("hours", entry.machine))
            elif line.driver != CUT:
                line = self._scaled(line, line.driver)
            yield self._at_actual_price(line, entry)

    def _at_actual_price(self, line: Money, entry: Entry) -> Money:
        key = Key("supplier price", entry.place, entry.cargo)
        if entry.item in _PURCHASES and key in self.entered and self.figures[key]:
            return line._replace(amount=line.amount * self.entered[key] / self.figures[key], basis="actual prices")
        return line

    def _unplanned(self) -> Iterator[Money]:
        """Where the plan had nothing in these periods: hours at the regular cost, and goods at the plan's average."""
        for machine in self.chain.machines.values():
            if self.planned.total(key := Key("hours", machine.id)) <= NOISE:
                yield _correction("regular_hours", self.last, self.actual.total(key) * machine.regular_cost, CUT)
        sales = self.actual.keys("sold")
        for key in dict.fromkeys((*sales, *(sale._replace(place="") for sale in sales), HAULED)):
            if self.planned.total(key) <= NOISE < (everywhere := self.whole.total(key._replace(place=""))):
                for line in (line for line in self.whole.money if line.item != REVENUE and _is_like(line.driver, key)):
                    yield _correction(line.item, self.last, line.amount * self.actual.total(key) / everywhere, key)

    def _land(self) -> Iterator[Money]:
        """Stumpage on the difference in the cut, and the leases and roads that the next scenario has as paid."""
        chain, planned = self.chain, {(line.place, line.item) for line in self.plan.ledger if line.period is None}
        due: dict[tuple[str, str], str] = {}
        for period in self.periods:
            for site in chain.sites.values():
                cut = self.actual.total(key := Key("cut", site.id), [period])
                yield _correction("stumpage", period, (cut - self.planned.total(key, [period])) * site.cut_cost, CUT)
                is_worked = site.id in self.past.worked and (cut > 0 or period == self.last)
                if is_worked:
                    due.setdefault((site.id, "leases"), period)
                for road in chain.roads_to[site.id] if is_worked or site.id in self.past.hauled else ():
                    due.setdefault((road, "roads"), period)
        for (name, item), period in due.items():
            cost = chain.sites[name].lease_cost if item == "leases" else chain.roads[name].cost
            yield Money(item, period, cost, None, "planned" if (name, item) in planned else "planned rates")

    def _stocks(self) -> Iterator[Money]:
        for (place, wood), stock in self.past.stocks.items():
            store, planned = self.chain.stores[place], self.planned.total(Key("stock", place, wood), [self.last])
            yield _correction(HOLDING[store.kind], self.last, (stock - planned) * store.holding_cost)
        changes = [row for row in self.actual.quantities if row.key.measure == "gain"]
        for row, line in zip(changes, stock_values(self.chain, changes), strict=True):
            yield line._replace(basis=_basis(row.amount, self.planned.total(row.key, [row.period])))

    def _penalties(self) -> Iterator[Money]:
        """A quota that goes on can still reach its least, but what is above its most is due now."""
        for row in (row for row in self.plan.demand if row.period in self.periods):
            short = max(row.committed - self.actual.total(Key("sold", row.customer, row.product), [row.period]), 0)
            penalty = self.chain.sales[row.customer, row.product, row.period].penalty
            yield _correction("penalties", row.period, (short - row.short) * penalty)
        for quota, limit in zip(self.plan.scenario.quotas, limits_of(self.chain), strict=True):
            for window in (window for window in limit.windows if window[0] in self.periods):
                amount, has_ended = limit.measured(self.actual, window), window[-1] in self.periods
                if (outside := limit.above(amount) + limit.below(amount) * has_ended) > NOISE:
                    period = window[-1] if has_ended else self.last
                    basis = _basis(amount, limit.measured(self.planned, window))
                    yield Money("quota_penalties", period, outside * (quota.penalty or 0), None, basis)

    def _with_entered_costs(self, lines: list[Money]) -> Iterable[Money]:
        for item, cost in ((key.place, cost) for key, cost in self.entered.items() if key.measure == "cost"):
            own, lines = [line for line in lines if line.item == item], [line for line in lines if line.item != item]
            if (worked_out := sum(line.amount for line in own)) > NOISE:
                lines += [line._replace(amount=line.amount * cost / worked_out, basis="entered") for line in own]
            else:
                lines.append(Money(item, self.last, cost, None, "entered"))
        return lines


def _basis(actual: float, planned: float) -> Basis:
    return "planned" if abs(actual - planned) <= NOISE else "planned rates"


def _is_like(driver: Key | None, key: Key) -> bool:
    """Whether both are for one cargo, and both or neither for a single customer."""
    return driver is not None and driver._replace(place=key.place) == key and bool(driver.place) == bool(key.place)
