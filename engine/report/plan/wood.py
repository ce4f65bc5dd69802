"""The wood's balance: what is cut, bought, held, used and sold, by cargo and period."""

from collections import defaultdict
from dataclasses import dataclass

from engine.plan import Plan
from engine.report.exhibits import Chart, Layer, bundled, end_to_end, stacked, sums
from engine.report.plan import frames
from engine.report.plan.frames import Table
from engine.report.style import theme, words
from engine.scenario.cargoes import WOOD
from engine.scenario.chain import chain_of

_CHARTS = {
    "cut": "Cut",
    "roadside": "Roadside stock",
    "terminal": "Terminal stock",
    "mill": "Mill stock",
    "delivered": "Delivered to mills and buyers",
}
_STOCKS = {"sites": "roadside", "terminals": "terminal", "plants": "mill"}  # by the kind of store


@dataclass
class Turnover:
    """One cargo in one period. Stocks are at its close. Residue and chips count as cut when they leave a site."""

    cargo: str
    period: str
    cut: float = 0.0
    bought: float = 0.0
    regraded: float = 0.0
    to_mills: float = 0.0
    sold: float = 0.0
    downgraded: float = 0.0
    discarded: float = 0.0
    roadside: float = 0.0
    terminal: float = 0.0
    used: float = 0.0
    mill: float = 0.0

    @property
    def delivered(self) -> float:
        return self.to_mills + self.sold


@dataclass(frozen=True)
class Balance:
    """One cargo over all periods. The first four amounts add up to the other five."""

    cargo: str
    opening: float
    cut: float
    bought: float
    regraded: float
    used: float
    sold: float
    downgraded: float
    discarded: float
    closing: float


def turnovers(plan: Plan) -> list[Turnover]:
    """Every period of each kind of wood that the plan has any of."""
    chain = chain_of(plan.scenario)
    cargoes = dict.fromkeys((*chain.cargoes.assortments, *WOOD))
    rows = {(cargo, period): Turnover(cargo, period) for cargo in cargoes for period in chain.periods}
    for held in plan.stocks:
        vars(rows[held.cargo, held.period])[_STOCKS[chain.stores[held.place].kind]] += held.stock
    for pile in plan.roadside:
        row = rows[pile.assortment, pile.period]
        row.cut += pile.cut
        row.discarded += pile.discarded
        row.downgraded += pile.downgraded
        row.regraded += pile.regraded
    for intake in plan.intakes:
        row = rows[intake.cargo, intake.period]
        row.to_mills += intake.received
        row.used += intake.used
    for flow in (flow for flow in plan.flows if flow.cargo in cargoes):
        row = rows[flow.cargo, flow.period]
        if flow.origin in chain.suppliers:
            row.bought += flow.quantity
        elif flow.origin in chain.sites and flow.cargo not in chain.cargoes.assortments:
            row.cut += flow.quantity
        if flow.destination in chain.customers:
            row.sold += flow.quantity
    handled = {row.cargo for row in plan.stocks} | {row.cargo for row in rows.values() if row.cut}
    return [row for row in rows.values() if row.cargo in handled]


def balances(plan: Plan) -> list[Balance]:
    chain, rows = chain_of(plan.scenario), turnovers(plan)
    opening: dict[str, float] = defaultdict(float)
    for store in chain.stores.values():
        for cargo, stock in store.opening.items():
            opening[cargo] += stock
    fields = ("cut", "bought", "regraded", "used", "sold", "downgraded", "discarded")
    totals = {field: sums(rows, "cargo", field) for field in fields}
    return [
        Balance(
            cargo=last.cargo,
            opening=opening[last.cargo],
            closing=last.roadside + last.terminal + last.mill,
            **{field: total[last.cargo] for field, total in totals.items()},
        )
        for last in rows
        if last.period == chain.periods[-1]
    ]


def table(plan: Plan, cargo: str | None = None) -> Table:
    return frames.headed(plan.scenario, "wood_flow", [row for row in turnovers(plan) if cargo in (None, row.cargo)])


def balance(plan: Plan) -> Chart:
    rows = balances(plan)
    colours = {"Used in mills": theme.GREEN, "Sold": theme.BLUE, "Downgraded": "#e69f00"}
    colours |= {"Discarded": theme.ORANGE, "Closing stock": theme.GREY}
    unit = frames.unit_of(plan.scenario, "wood_balance", rows)
    return end_to_end("Where the wood goes", unit, frames.headed(plan.scenario, "wood_balance", rows), colours)


def by_period(plan: Plan, cargo: str | None = None) -> dict[str, list[Chart]]:
    """The cut, the stocks and the deliveries. Each has a chart for every unit in which it has anything."""
    unit_of, colours = chain_of(plan.scenario).unit, theme.cargo_colours(plan.scenario)
    rows: dict[str, dict[str, list[Turnover]]] = defaultdict(lambda: defaultdict(list))
    for row in turnovers(plan):
        if cargo in (None, row.cargo):
            rows[unit_of(row.cargo)][row.cargo].append(row)
    charts: dict[str, list[Chart]] = {field: [] for field in _CHARTS}
    for field, title in _CHARTS.items():
        for unit, cargoes in rows.items():
            layers = [Layer(words.cargo(name), colours[name], sums(r, "period", field)) for name, r in cargoes.items()]
            if shown := bundled(layers, "assortment"):
                named = f"{title}, in {unit}" if len(rows) > 1 else title
                charts[field].append(stacked(named, unit, plan.scenario.periods, shown))
    return charts


def finding(plan: Plan) -> str:
    """Where the wood comes from, and then where it goes."""
    rows, assortments = balances(plan), chain_of(plan.scenario).cargoes.assortments
    leftovers = [row for row in rows if row.cargo not in assortments and row.cut]

    def said(phrase: str, field: str, among: list[Balance] = rows) -> str:
        amount = words.quantities(plan.scenario, ((row.cargo, getattr(row, field)) for row in among))
        return phrase.format(amount) if amount else ""

    comes = [
        said("cuts {}", "cut", [row for row in rows if row.cargo in assortments]),
        said("gathers {} of " + words.listing([row.cargo for row in leftovers]), "cut", leftovers),
        said("buys {}", "bought"),
        said("starts with {} in stock", "opening"),
    ]
    goes = [
        said("uses {} in its mills", "used"),
        said("sells {}", "sold"),
        said("discards {}", "discarded"),
        said("ends with {} in stock", "closing"),
    ]
    first, second = (words.listing(list(filter(None, phrases))) for phrases in (comes, goes))
    return f"The plan {first}. It {second}." if first and second else "The plan handles no wood."


def peaks(plan: Plan) -> str:
    """Of each kind of stock that the company can have."""
    return " ".join(peak(plan, field) for kind, field in _STOCKS.items() if getattr(plan.scenario, kind))


def peak(plan: Plan, field: str) -> str:
    """Of the roadside, the terminal or the mill stock."""
    rows = turnovers(plan)
    totals = sums(rows, "period", field)
    period = max(plan.scenario.periods, key=lambda period: totals[period])
    most = words.quantities(plan.scenario, ((row.cargo, getattr(row, field)) for row in rows if row.period == period))
    return f"{_CHARTS[field]} peaks at {most} in {period}." if most else f"There is no {_CHARTS[field].lower()}."
