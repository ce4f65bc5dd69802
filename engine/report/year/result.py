"""The year's income statement, cut and stock: approved, actual and forecast."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from engine.analysis.year.account import REVENUE, Account, Basis, Key, Money
from engine.analysis.year.tracking import Year
from engine.report.plan import income
from engine.report.plan.frames import Table
from engine.report.plan.topic import Topic
from engine.report.style import words
from engine.report.year import columns
from engine.report.year.columns import ACTUAL, APPROVED, FORECAST

TITLE = "The year so far"
_BASES: dict[Basis, str] = {
    "entered": "as entered",
    "actual prices": "at actual prices",
    "planned rates": "from actual quantities at planned rates",
    "planned": "as planned",
}


def topic(year: Year) -> Topic:
    shown, volumes = columns.accounts(year), list(_volumes(year))
    rows = [] if year.other_currency else _statement(shown)
    lines = [[row.label, *(row.amounts.get(name, 0) for name in shown)] for row in rows]
    is_main = [bool(row.adds) or row.label == words.title("stock_value") for row in rows]
    main = [line for line, is_kept in zip(lines, is_main, strict=True) if is_kept]
    table = _table(year, [*main, *volumes])._replace(bold=(len(main) - 1,) if main else ())
    detail = _table(year, lines, _bases(year.actual, rows) if ACTUAL in shown else None)
    detail = detail._replace(bold=tuple(at for at, row in enumerate(rows) if row.adds))
    return Topic(TITLE, finding(year), table, note(year), detail=("The year by item", detail) if rows else None)


def finding(year: Year) -> str:
    approved, forecast, currency = round(year.approved.profit), round(year.forecast.profit), year.approved.currency
    if year.other_currency:
        return f"The plan was approved in {currency}, so its money cannot be set against {year.other_currency}"
    if year.unplanned:
        return f"There is no forecast, because there is no plan for {words.some(year.unplanned, 3)}"
    lead = f"The year's forecast {'loss' if forecast < 0 else 'profit'} is {words.money(abs(forecast), currency)}"
    if forecast == approved:
        return f"{lead}, as approved"
    side = "better" if forecast > approved else "worse"
    return f"{lead}, which is {words.number(abs(forecast - approved))} {side} than approved"


def note(year: Year) -> str:
    """What the figures cover, and how the money so far is known."""
    said = [f"The year is {columns.span(year.approved.periods)}."]
    if year.actual.periods:
        said.append(f"Closed so far: {columns.span(year.actual.periods)}.")
        if {line.basis for line in year.actual.money} <= {"planned"}:
            said.append("The money so far is the plan's: no actual figure has moved it.")
        else:
            said.append(
                "The money so far is worked out from actual quantities at planned rates, except where a price or a "
                "cost was entered. The plan stands in for every figure left blank."
            )
    else:
        said.append("No period is closed yet.")
    if year.beyond:
        said.append(f"The plan's {words.some(year.beyond, 3)} {'lie' if year.beyond[1:] else 'lies'} outside it.")
    return " ".join(said)


def closing_stock(account: Account) -> float:
    return account.total(Key("stock"), account.periods[-1:])


def _volumes(year: Year) -> Iterator[list[object]]:
    shown = columns.accounts(year).values()
    yield ["Cut (m³)", *(account.total(Key("cut")) for account in shown)]
    if any(account.keys("stock") for account in shown):
        yield ["Closing stock (m³)", *map(closing_stock, shown)]


def _statement(shown: dict[str, Account]) -> list[income.Row]:
    sales: dict[str, dict[str | None, float]] = defaultdict(lambda: defaultdict(float))
    costs: dict[str, dict[str | None, float]] = defaultdict(lambda: defaultdict(float))
    for name, account in shown.items():
        for line in account.money:
            (sales if line.item == REVENUE else costs)[_subject(line)][name] += line.profit
    return income.rows_of(sales, costs)


def _subject(line: Money) -> str:
    """The product of a sale, or the item of a cost."""
    return line.driver.cargo if line.item == REVENUE and line.driver else line.item


def _bases(actual: Account, rows: Iterable[income.Row]) -> list[str]:
    found: dict[str, set[Basis]] = defaultdict(set)
    for line in actual.money:
        found[(words.cargo if line.item == REVENUE else words.title)(_subject(line))].add(line.basis)
    ways = ([text for basis, text in _BASES.items() if basis in found[row.label] and not row.adds] for row in rows)
    return [", ".join("partly " * bool(way[1:]) + text for text in way).capitalize() for way in ways]


def _table(year: Year, lines: list[list[object]], bases: list[str] | None = None) -> Table:
    """The change is that between the figures as they are shown."""
    first = f"In {year.approved.currency}" if not year.other_currency else "Volume"
    names = list(columns.accounts(year))
    rows = [[*line, basis] for line, basis in zip(lines, bases, strict=True)] if bases else lines
    table = columns.table([first], names, rows, "The actual is" * bool(bases))
    if FORECAST not in names:
        return table
    table.frame.insert(len(names) + 1, "Change", table.frame[FORECAST].round() - table.frame[APPROVED].round())
    return table._replace(digits=table.digits | {"Change": 0})
