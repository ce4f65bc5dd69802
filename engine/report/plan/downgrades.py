"""The wood that a plan sells or uses as a lower grade."""

from collections.abc import Iterator

from engine.plan import Plan
from engine.report.exhibits import sums, table_of
from engine.report.plan import frames
from engine.report.plan.topic import Topic
from engine.report.style import words
from engine.scenario.chain import chain_of


def topics(plan: Plan) -> Iterator[Topic]:
    """One, where the scenario lets an assortment be downgraded."""
    chain = chain_of(plan.scenario)
    if not (grades := chain.cargoes.downgrades):
        return
    amounts, cuts = sums(plan.downgrades, "assortment", "quantity"), sums(plan.roadside, "assortment", "cut")
    rows = [(name, grades[name], chain.unit(name), cuts[name], amounts[name]) for name in grades]
    table = table_of(["Assortment", "Becomes", "Unit"], {"Cut": 0, "Downgraded": 0}, rows)
    steps = [
        f"{words.quantities(plan.scenario, [(name, amount)]) or 'a little'} of {name} to {grades[name]}"
        for name, amount in amounts.most_common()
    ]
    finding = f"The plan downgrades {words.some(steps, 3) or 'no wood'}."
    detail = "Downgrades by site", frames.table(plan, "downgrades")
    yield Topic("Downgrades", finding, table, detail=detail, is_idle=not plan.downgrades)
