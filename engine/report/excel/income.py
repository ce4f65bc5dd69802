"""The income statement as a sheet, with formulas for its totals and its figures per m³."""

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from engine.plan import Plan
from engine.report.excel.pages import HEADER
from engine.report.exhibits import Sheet
from engine.report.plan import income, roundwood
from engine.report.plan.income import FIRST_PERIOD, PER_M3, TOTAL

_TOP = HEADER + 1


def sheet(plan: Plan) -> Sheet:
    found = income.statement(plan)
    cells, last = found.table.cells(), len(found.table.labels) - 1
    formulas = {(at, TOTAL): f"=SUM({xl_range(_TOP + at, FIRST_PERIOD, _TOP + at, last)})" for at in range(len(cells))}
    for at, row in enumerate(found.rows):
        for column in (TOTAL, *range(FIRST_PERIOD, last + 1)) if row.adds else ():
            formulas[at, column] = f"=SUM({_parts(row, column)})"
        if cells[at][PER_M3] is not None:
            formulas[at, PER_M3] = f"={_cell(at)}/{_cell(len(cells) - 1)}"
    finding = income.finding(found, plan.scenario.currency)
    return Sheet(income.TITLE, found.table, finding, f"{found.note} {roundwood.COST_RULE}", formulas=formulas)


def references(plan: Plan) -> dict[str, str]:
    """Formulas for the Summary's revenue and costs."""
    rows = {row.label: at for at, row in enumerate(income.statement(plan).rows) if row.adds}
    revenue, profit = (f"'{income.TITLE}'!{_cell(rows[label])}" for label in ("Revenue", "Profit"))
    return {"expected_revenue": f"={revenue}", "costs": f"={revenue}-{profit}"}


def _cell(row: int, column: int = TOTAL) -> str:
    return str(xl_rowcol_to_cell(_TOP + row, column))


def _parts(row: income.Row, column: int) -> str:
    if isinstance(row.adds, range):
        return str(xl_range(_TOP + row.adds[0], column, _TOP + row.adds[-1], column))
    return ",".join(_cell(part, column) for part in row.adds)
