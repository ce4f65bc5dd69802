"""Profit by period, product, customer and site, and the delivered costs."""

from engine.analysis.why.margins import Margins
from engine.report.exhibits import Chart, Series, table_of
from engine.report.plan.frames import Table
from engine.report.style import theme, words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of

_JOINT = (
    "Own costs arise once the tree is down, such as haulage and milling. The joint costs of lease, road, stumpage and "
    "felling are shared among all that is sold from the same place, in proportion to its margin over its own costs."
)
RULES = {
    "period": "Revenue and costs fall in the period in which they arise. A lease or a road covers all periods.",
    "product": _JOINT,
    "customer": f"{_JOINT} A penalty goes to its contract.",
    "site": "Each gets the revenue from its own wood, less the costs on the way, its lease among them.",
}
_SHARED = ("product", "customer")  # the views in which joint costs are shared out


def chart(found: Margins, view: str, currency: str) -> Chart:
    lines, rows = found.by[view], []
    labels = ["Own costs", "Margin over own costs", "Share of joint costs"] if view in _SHARED else ["Cost"]
    for line in lines:
        own = line.cost - line.joint_cost
        costs = (own, line.revenue - own, line.joint_cost) if view in _SHARED else (line.cost,)
        rows.append((words.cargo(line.name) if view == "product" else line.name, line.revenue, *costs, line.profit))
    digits = dict.fromkeys((f"{label} ({currency})" for label in ("Revenue", *labels, "Profit")), 0)
    each = [(theme.GREEN if line.profit >= 0 else theme.ORANGE) if line.allocated else theme.GREY for line in lines]
    series = Series(len(digits), theme.GREEN, each, [words.number(line.profit) for line in lines])
    return Chart(f"Profit by {view}", currency, table_of([view.title()], digits, rows, digits), [series])


def headline(found: Margins, view: str, currency: str) -> str:
    if not (lines := [line for line in found.by[view] if line.allocated and (line.revenue or line.cost)]):
        return "The plan sells nothing"
    best, worst = (pick(lines, key=lambda line: line.profit) for pick in (max, min))
    top, last = (words.cargo(line.name) if view == "product" else line.name for line in (best, worst))
    total, earned = sum(line.profit for line in found.by[view]), sum(line.profit for line in lines)
    if best.profit <= 0:
        return f"No {view} earns anything, and {last} loses {words.money(-worst.profit, currency)}"
    whole = f"a profit of {words.number(total)}"
    if earned > total + 0.5 and best.profit > total:  # a part would read as more than the whole
        whole = f"{words.number(earned)} before the costs that no {view} bears"
    lead = f"{top} earns most: {words.money(best.profit, currency)}, of {whole}"
    if view not in _SHARED:
        return lead + f". {last} loses {words.number(-worst.profit)}" * (worst.profit <= -0.5)
    weakest = min(lines, key=lambda line: line.profit + line.joint_cost)
    short, name = -weakest.profit - weakest.joint_cost, words.cargo(weakest.name) if view == "product" else weakest.name
    return lead + f". {name} falls {words.number(short)} short of its own costs" * (short >= 0.5)


def delivered(found: Margins, scenario: Scenario) -> Table:
    names = ("Sells at", "Own costs", "Delivered cost", "Margin")
    unit, rows = chain_of(scenario).unit, []
    for d in found.delivered:
        figures = d.quantity, d.price, d.cost - d.joint_cost, d.cost, d.price - d.cost
        rows.append((d.customer, words.cargo(d.product), unit(d.product), *figures))
    digits = {"Delivered": 0} | {f"{name} ({scenario.currency}/unit)": 2 for name in names}
    return table_of(["Customer", "Product", "Unit"], digits, rows)
