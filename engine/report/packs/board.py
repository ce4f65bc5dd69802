"""The board's pack, after its summary and its income statement."""

from collections.abc import Iterator

from engine.plan import Plan
from engine.report import year
from engine.report.briefing import Briefing
from engine.report.exhibits import Sheet
from engine.report.plan import contracts, exposure, network, obligations, roundwood, scope
from engine.report.studies import comparing, exhibits, fronts, prices


def sheets(briefing: Briefing) -> Iterator[Sheet]:
    plan = briefing.plan
    yield Sheet("Cut", roundwood.cut_chart(plan), roundwood.finding(plan), "Roundwood only, with stock in all places.")
    if scope.has_contracts(plan.scenario):
        note = "No period makes up for another."
        yield Sheet("Contracts", contracts.overview(plan), contracts.finding(plan), note)
    for topic in (topic for topic in obligations.topics(plan) if topic.title == obligations.QUOTAS):
        yield Sheet("Quotas", topic.table, topic.finding, topic.note)
    yield from _options(briefing)
    yield _risks(briefing)
    if briefing.year:
        first, *others = (Sheet(t.title, t.table, t.finding, t.note) for t in year.topics(briefing.year))
        yield first._replace(below=others)


def investments(plan: Plan) -> list[str]:
    """A sentence each on the roads that it builds, the places that it opens, and its terminals and trains."""
    return [topic.finding for topic in network.topics(plan) if not topic.is_idle]


def _options(briefing: Briefing) -> Iterator[Sheet]:
    """The named options, or else the plans of the front."""
    if found := briefing.comparisons:
        base, (name, shown) = next(iter(briefing.rivals)), briefing.compared
        own = [at for at, plan in enumerate(briefing.rivals.values()) if plan.objectives == briefing.objectives][:1]
        note = [f"The base is {base}.", *["This pack is of the plan in bold."] * len(own)]
        note += [*comparing.verdict(shown), *comparing.caveats(shown)]
        table = comparing.objectives(base, found)._replace(bold=tuple(own))
        yield Sheet("Options", table, f"{name}: {comparing.trade(shown)}", " ".join(note))
    elif front := briefing.front:
        scenario = briefing.plan.scenario
        chart = exhibits.front(front, front.against[0], briefing.names, scenario, briefing.point, briefing.beside)
        yield Sheet("Options", chart, prices.headline(front, briefing.currency), " ".join(fronts.caveats(front)))


def _risks(briefing: Briefing) -> Sheet:
    held = exposure.finding(briefing.plan)
    if briefing.tornado:
        chart = exhibits.tornado(briefing.tornado, briefing.currency)
        return Sheet("Risks", chart, briefing.risk, f"{briefing.tornado_base} {held}, if the plan is not changed.")
    return Sheet("Risks", exposure.chart(briefing.plan), held, exposure.NOTE)
