"""What a plan's profit stands to lose if the plan is carried out as it is."""

from collections import Counter

from engine.plan import Plan
from engine.report.exhibits import Chart, Series, table_of
from engine.report.style import theme, words
from engine.scenario.costs import COSTS

NOTE = "Each is taken alone, with the plan's cut and deliveries unchanged. Planning again may win some of it back."
_STEP, _MOST_COSTS = 0.1, 5
_WORST = "Worst case: lowest demand and prices"


def losses(plan: Plan) -> dict[str, float]:
    """The largest first. Revenue and each cost are in proportion to their prices, so these are exact."""
    assert plan.objectives is not None
    costs: Counter[str] = Counter()
    for line in (line for line in plan.costs if line.item != "stock_value"):
        costs.update({COSTS[line.item].driver.title: line.amount})
    found = {
        _WORST: plan.objectives.profit - plan.objectives.worst_profit,
        f"Prices −{_STEP:.0%}": _STEP * sum(line.amount for line in plan.revenue),
        **{f"{title} +{_STEP:.0%}": _STEP * amount for title, amount in costs.most_common(_MOST_COSTS)},
    }
    return {name: loss for name, loss in Counter(found).most_common() if loss >= 0.5}


def chart(plan: Plan) -> Chart:
    assert plan.objectives is not None
    currency, profit = plan.scenario.currency, plan.objectives.profit
    rows = [(name, loss, profit - loss) for name, loss in losses(plan).items()]
    table = table_of(["Risk"], {f"Profit lost ({currency})": 0, f"Profit left ({currency})": 0}, rows)
    return Chart("Profit lost", currency, table, [Series(1, theme.ORANGE)])


def finding(plan: Plan) -> str:
    assert plan.objectives is not None
    o, currency, found = plan.objectives, plan.scenario.currency, losses(plan)
    expected = f"against {words.money(o.profit, currency)} expected"
    if _WORST in found or not found:
        return f"At the lowest demand and prices, profit is {words.money(o.worst_profit, currency)}, {expected}"
    name, loss = next(iter(found.items()))
    return f"With {words.within_sentence(name)}, profit is {words.money(o.profit - loss, currency)}, {expected}"
