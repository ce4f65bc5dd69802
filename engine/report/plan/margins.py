"""Profit by period, product, customer and site, and the delivered costs."""

from engine.analysis.why.margins import Margins
from engine.report.exhibits import Chart, Series, table_of
from engine.report.plan.frames import Table
from engine.report.style import theme, words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of

RULES = {
    "period": "Revenue and costs fall in the period in which they arise. A lease or a road covers all periods.",
    "product": "Each cost follows the wood to its sale. Residue and by-product bear only their haul.",
    "customer": "Each cost follows the wood to its sale. A penalty goes to its contract.",
    "site": "A site gets the revenue from its own wood, less the costs on the way, its lease among them.",
}


def chart(found: Margins, view: str, currency: str) -> Chart:
    lines = found.by[view]
    digits = dict.fromkeys((f"{label} ({currency})" for label in ("Revenue", "Cost", "Profit")), 0)
    rows = [
        (words.cargo(line.name) if view == "product" else line.name, line.revenue, line.cost, line.profit)
        for line in lines
    ]
    each = [(theme.GREEN if line.profit >= 0 else theme.ORANGE) if line.allocated else theme.GREY for line in lines]
    series = Series(3, theme.GREEN, each, [words.number(line.profit) for line in lines])
    return Chart(f"Profit by {view}", currency, table_of([view.title()], digits, rows, digits), [series])


def headline(found: Margins, view: str, currency: str) -> str:
    if not (lines := [line for line in found.by[view] if line.allocated and (line.revenue or line.cost)]):
        return "The plan sells nothing"
    best, worst = (pick(lines, key=lambda line: line.profit) for pick in (max, min))
    top, last = (words.cargo(line.name) if view == "product" else line.name for line in (best, worst))
    total = words.number(sum(line.profit for line in found.by[view]))
    if best.profit <= 0:
        return f"No {view} earns anything, and {last} loses {words.money(-worst.profit, currency)}"
    loses = f". {last} loses {words.number(-worst.profit)}" if worst.profit <= -0.5 else ""
    return f"{top} earns most: {words.money(best.profit, currency)}, of a profit of {total}{loses}"


def delivered(found: Margins, scenario: Scenario) -> Table:
    labels = (f"{label} ({scenario.currency}/unit)" for label in ("Sells at", "Delivered cost", "Margin"))
    unit = chain_of(scenario).unit
    rows = [
        (d.customer, words.cargo(d.product), unit(d.product), d.quantity, d.price, d.cost, d.price - d.cost)
        for d in found.delivered
    ]
    return table_of(["Customer", "Product", "Unit"], {"Delivered": 0} | dict.fromkeys(labels, 2), rows)
