"""The income statement: from revenue through contribution to profit, period by period."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine.plan import Plan
from engine.plan.objectives import revenue_of
from engine.report.exhibits import distinct, table_of
from engine.report.plan import roundwood
from engine.report.plan.frames import Table
from engine.report.style import words
from engine.scenario.chain import chain_of
from engine.scenario.costs import COSTS

TITLE = "Income statement"
TOTAL, PER_M3, FIRST_PERIOD = 1, 2, 3  # columns of the table
_FIXED = ("overhead", "machine_fixed", "plant_fixed", "terminal_fixed")
_STOCK = "stock_value"
_MOST_PERIODS = 6  # with a column each, in brief

Amounts = Mapping[str | None, float]  # by period, and under None what is paid once


class Row(NamedTuple):
    """Costs are negative. A subtotal lists the rows that it `adds`, by their positions."""

    label: str
    amounts: Amounts
    adds: Sequence[int] = ()

    @property
    def total(self) -> float:
        return sum(self.amounts.values())


class Statement(NamedTuple):
    """The table has the `rows` of money, and below them the cut and then the wood delivered."""

    rows: list[Row]
    table: Table
    note: str


def statement(plan: Plan) -> Statement:
    rows, currency = _rows(plan), plan.scenario.currency
    is_paid_once = any(None in row.amounts for row in rows)
    columns: list[str | None] = [*plan.scenario.periods, *[None] * is_paid_once]
    volume = (delivered := roundwood.delivered(plan)).total()
    cells = [
        (row.label, row.total, row.total / volume if volume > 1e-6 else None, *(row.amounts.get(at) for at in columns))
        for row in rows
    ]
    for label, amounts in (("Cut (m³)", roundwood.cut(plan)), ("Delivered (m³)", delivered)):
        cells.append((label, amounts.total(), None, *(amounts.get(at) if at else None for at in columns)))
    first, *labels = distinct([f"In {currency}", "Total", "Per m³", *(at or "Paid once" for at in columns)])
    digits = {label: 2 * (at == PER_M3) for at, label in enumerate(labels, 1)}
    table = table_of([first], digits, cells)
    bold = tuple(at for at, row in enumerate(rows) if row.adds)
    note = "Revenue is as expected. Per m³ is for the roundwood delivered to mills and buyers."
    note += " Leases and roads are paid once, for all periods." * is_paid_once
    return Statement(rows, table._replace(frame=table.frame.astype(dict.fromkeys(labels, float)), bold=bold), note)


def _rows(plan: Plan) -> list[Row]:
    chain = chain_of(plan.scenario)
    sales: dict[str, dict[str | None, float]] = defaultdict(lambda: defaultdict(float))
    costs: dict[str, dict[str | None, float]] = defaultdict(lambda: defaultdict(float))
    for sale in (sale for sale in plan.demand if sale.shipped):
        sales[sale.product][sale.period] += revenue_of(chain, sale)[0]
    for entry in plan.ledger:
        costs[entry.item][entry.period] -= entry.amount
    return rows_of(sales, costs)


def rows_of(sales: Mapping[str, Amounts], costs: Mapping[str, Amounts]) -> list[Row]:
    """From each product's revenue and each item's cost. A subtotal that would only repeat the profit is left out."""
    rows: list[Row] = []

    def subtotal(label: str, parts: Sequence[int]) -> int:
        amounts: Counter[str | None] = Counter()
        for at in parts:
            amounts.update(rows[at].amounts)
        rows.append(Row(label, amounts, parts))
        return len(rows) - 1

    def section(label: str, lines: Sequence[Row]) -> list[int]:
        """Gives the position of its subtotal, if it has any line."""
        rows.extend(lines)
        return [subtotal(label, range(len(rows) - len(lines), len(rows)))] if lines else []

    def items(names: Sequence[str]) -> list[Row]:
        return [Row(words.title(item), costs[item]) for item in names if item in costs]

    parts = section(
        "Revenue", [Row(words.cargo(name), amounts) for name, amounts in sales.items()] or [Row("Sales", {})]
    )
    following = sorted(
        (item for item in COSTS if item in costs and item not in (*_FIXED, _STOCK)),
        key=lambda item: sum(costs[item].values()),
    )
    parts += section("Costs that follow the wood", items(following))
    if any(item in costs for item in (*_FIXED, _STOCK)):
        parts = [subtotal("Contribution", parts), *section("Fixed costs", items(_FIXED))]
        for row in items([_STOCK]):
            parts.append(len(rows))
            rows.append(row)
    subtotal("Profit", parts)
    return rows


def in_brief(found: Statement, periods: Sequence[str]) -> Table:
    """The subtotals without their lines. Many periods share four columns, so a year of months has quarters."""
    lines = {at for row in found.rows if isinstance(row.adds, range) for at in row.adds}
    kept, cells = [at for at in range(len(found.rows)) if at not in lines], found.table.cells()
    step = 1 if len(periods) <= _MOST_PERIODS else math.ceil(len(periods) / 4)
    spans = [periods[at : at + step] for at in range(0, len(periods), step)]
    once = found.table.labels[FIRST_PERIOD + len(periods) :]
    rows = [
        (
            *cells[at][:FIRST_PERIOD],
            *(sum(found.rows[at].amounts.get(period, 0) for period in span) for span in spans),
            *(found.rows[at].amounts.get(None) for _ in once),
        )
        for at in kept
    ]
    named = [words.span(span[0], span[-1]) for span in spans]
    first, *labels = distinct([*found.table.labels[:FIRST_PERIOD], *named, *once])
    table = table_of([first], {label: 2 * (at == PER_M3) for at, label in enumerate(labels, 1)}, rows)
    return table._replace(bold=(len(rows) - 1,))


def finding(found: Statement, currency: str) -> str:
    totals = {row.label: row.total for row in found.rows if row.adds}
    profit = f"a {'loss' if totals['Profit'] <= -0.5 else 'profit'} of {words.money(abs(totals['Profit']), currency)}"
    contribution = f"a contribution of {words.number(totals.get('Contribution', 0))} and " * ("Contribution" in totals)
    return f"Revenue of {words.money(totals['Revenue'], currency)} leaves {contribution}{profit}"
