"""Which slides the deck has: those of the board's pack, and then what is behind them. Every title is a finding."""

import io
from collections import Counter
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

from engine.analysis.bottlenecks import bottlenecks
from engine.report.briefing import Briefing
from engine.report.exhibits import Chart
from engine.report.map import map_layout, plan_map, route_map, shading
from engine.report.plan import (
    contracts,
    exposure,
    findings,
    gantt,
    income,
    leases,
    machine_sites,
    machines,
    margins,
    money,
    network,
    obligations,
    overview,
    production,
    roundwood,
    schedule,
    scope,
    supply,
    wood,
)
from engine.report.plan.frames import OBJECTIVES, Table
from engine.report.plan.impact import impact
from engine.report.plan.topic import Topic
from engine.report.slides import charts
from engine.report.slides import gantt as gantt_slide
from engine.report.slides import map as slide_map
from engine.report.slides.canvas import Box, Slide, new_deck, plain
from engine.report.slides.template import Template
from engine.report.studies import comparing, conflicts, exhibits, fronts, prices, reasons, side_by_side
from engine.report.style import measure, theme, words
from engine.report.year import bridge, result
from engine.report.year import obligations as year_obligations

New = Callable[[str], Slide]

_WHOLE = Box(40, 100, 880, 400)
_LEFT, _RIGHT = Box(40, 100, 430, 360), Box(490, 100, 430, 360)
_CHART, _ITS_TABLE = Box(40, 100, 370, 360), Box(430, 100, 490, 360)
_WIDE, _ASIDE = Box(40, 100, 590, 400), Box(650, 104, 270, 396)
_BELOW = Box(40, 466, 880, 40)
_SIDE_BY_SIDE = 4  # beside the base
_MOST_PARAMETERS = 8
_MOST_ITEMS = 7  # of revenue or of costs
_LEAST_ROWS = 3  # for a table to have a slide to itself
_MOST_SITES = 15  # to list
_MOST_CREWS = 15  # to draw


def deck(briefing: Briefing, template: bytes | None = None) -> bytes:
    company = Template(template) if template else None
    slides, content = company.deck if company else new_deck(), io.BytesIO()
    layout, fit = (company.layout, company.text_fit) if company else (None, None)
    new = partial(Slide, slides, source=briefing.source, layout=layout, fit=fit)
    the_plan = (_recommendation, _income, _cut, _leases, _stands, _obligations)
    behind_it = (_margins, _demand, _reasons, _network, _schedule, _routes, _machines, _suppliers, _assumptions)
    for part in (*the_plan, _trade_off, _options, _risks, _year, *behind_it):
        part(new, briefing)
    if company:
        for slide in slides.slides:
            company.fit(slide)
    about = slides.core_properties
    about.title, about.author, about.last_modified_by = plain(briefing.source)[:255], "forestplan", "forestplan"
    about.comments, about.created, about.modified = "", datetime.now(UTC), datetime.now(UTC)
    slides.save(content)
    return content.getvalue()


def _table(slide: Slide, box: Box, table: Table) -> None:
    right = [label in table.digits for label in table.labels]
    slide.table(box, [table.labels, *table.shown()], right, bold=[at + 1 for at in table.bold])


def _split(finding: str) -> tuple[str, str]:
    """A title, and the last sentence to go below."""
    lead, _, rest = finding.rpartition(". ")
    return (lead, rest) if lead else (rest.removesuffix("."), "")


def _recommendation(new: New, b: Briefing) -> None:
    slide, budgets = new(words.headline(b.plan)), dict(b.plan.scenario.budgets)
    behind = impact(b.plan.scenario, b.plan.to_data())
    for at, name in enumerate(OBJECTIVES):
        scale, notes = b.scale(name), behind.behind(name)
        if name == "profit":
            notes.append(f"Worst case {words.number(b.objectives.worst_profit)}")
        elif budgets[name] is not None:
            notes.insert(0, f"Budget {scale.number(budgets[name])}")
        value = scale.number(getattr(b.objectives, name))
        slide.card(Box(40 + 223 * at, 100, 211, 108), scale.heading, value, ", ".join(notes) or "No budget")
    for at, figure in enumerate(overview.figures(b.plan)):
        box = Box(40 + 223 * at, 218, 211, 96)
        is_count = figure.unit.startswith("of ")
        label, value = figure.label + f" ({figure.unit})" * (not is_count), figure.shown + f" {figure.unit}" * is_count
        slide.card(box, label, value, figure.note)
    top, alerts = 328, [alert.text for alert in overview.alerts(b.plan)]
    width = 430 if alerts else 880
    if alerts:
        slide.text(Box(490, top, 430, 500 - top), alerts, 17, theme.ORANGE)
    if b.decision:
        slide.text(Box(40, top, width, 44), [b.decision], 18, theme.GREEN, bold=True)
        top += 48
    decided = [topic.finding for topic in network.topics(b.plan) if not (topic.is_idle or topic.chart)]
    proof = " ".join([f"{words.proof(b.plan)}.", *b.caveats()])
    slide.text(
        Box(40, top, width, 500 - top),
        [b.note, b.whole_year, " ".join([findings.money_and_co2(b.plan), *decided]), proof],
        17,
    )


def _income(new: New, b: Briefing) -> None:
    found = income.statement(b.plan)
    slide = new(income.finding(found, b.currency))
    _table(slide, _WHOLE._replace(height=170), income.in_brief(found, b.plan.scenario.periods))
    revenue, costs = money.breakdown(b.plan, "revenue", zeros=False), money.breakdown(b.plan, "costs", zeros=False)
    for left, chart in ((40, revenue), (490, costs)):
        if any(chart.reach):
            charts.bars(slide, Box(left, 282, 430, 196), _largest(chart))
    slide.text(Box(40, 482, 880, 26), [found.note], 12, theme.FAINT)


def _largest(chart: Chart) -> Chart:
    if len(chart.table.frame) <= _MOST_ITEMS:
        return chart
    table = chart.table._replace(frame=chart.table.frame.iloc[:_MOST_ITEMS])
    return chart._replace(title=f"{chart.title}, the {_MOST_ITEMS} largest", table=table)


def _cut(new: New, b: Briefing) -> None:
    if not any((chart := roundwood.cut_chart(b.plan)).reach):
        return
    title, rest = _split(roundwood.finding(b.plan))
    slide = new(title)
    charts.bars(slide, _LEFT, chart)
    if scope.is_advanced(b.plan.scenario):
        charts.bars(slide, _RIGHT, wood.balance(b.plan))
        rest = wood.finding(b.plan)
    else:
        _table(slide, _RIGHT, chart.table)
    slide.text(_BELOW, [rest], 15)


def _trade_off(new: New, b: Briefing) -> None:
    if front := b.front:
        for name in front.against:
            slide = new(prices.headline(front, b.currency, name))
            charts.scatter(slide, _WIDE, exhibits.front(front, name, b.names, b.plan.scenario, b.point, b.beside))
            named = [
                fronts.label(front, point, b.names) for point in (*front.points, *b.beside) if point.number in b.names
            ]
            said = [prices.knee(front, name, b.names, b.plan.scenario), f"Named: {words.some(named)}." * bool(named)]
            slide.text(_ASIDE, [*said, *fronts.caveats(front)], 17)


def _options(new: New, b: Briefing) -> None:
    if not b.comparisons:
        return
    base, (name, shown) = next(iter(b.rivals)), b.compared
    others = list(b.comparisons.items())
    for start in range(0, len(others), _SIDE_BY_SIDE):
        some = dict(others[start : start + _SIDE_BY_SIDE])
        lead = name if name in some else next(iter(some))
        plans, rows = [b.rivals[label] for label in (base, *some)], side_by_side.rows(base, some)
        marked = next((at for at, plan in enumerate(plans, 1) if plan.objectives == b.objectives), 0)
        slide = new(f"{lead}: {comparing.trade(some[lead])}")
        slide.table(_WHOLE._replace(height=360), rows, [False, *[True] * len(plans)], marked)
        own = f" The other slides show {rows[0][marked]}." * bool(marked)
        slide.text(_BELOW, [f"The first plan is the base.{own}"], 14)
    if not shown.mismatch and any((chart := exhibits.bridge({name: shown}, b.currency)).reach):
        slide = new(comparing.headline(shown))
        charts.bars(slide, _WIDE, chart)
        changed = comparing.changed(shown)
        said = [f"From {base} to {name}.", f"Inputs that differ: {changed}." * bool(changed), comparing.moved(shown)]
        slide.text(_ASIDE, [*said, " ".join(comparing.verdict(shown)), *comparing.caveats(shown)], 17)


def _leases(new: New, b: Briefing) -> None:
    title, rest = _split(findings.leases(b.plan))
    slide, numbers = new(title), {}
    if len(b.plan.sites) > _MOST_SITES:
        chart, rest = leases.summary(b.plan), f"{rest} The workbook lists every {words.site(b.plan.scenario)}."
        table = chart.table.in_terms(b.plan.scenario)
    else:
        chart = leases.cut(b.plan)
        table = chart.table.without(3, 4) if b.plan.leases else chart.table.without(3, 5, 6)
        numbers = {site: number for number, site in enumerate(table.frame["Site"], 1)}
        table.frame["Site"] = [f"{number}. {site}" for site, number in numbers.items()]
    plants = []
    if any(map_layout.points_of(b.plan)):
        letters = slide_map.draw(slide, 40, 100, 510, b.plan, numbers)
        plants = [f"{letter}: {measure.shortened(name, 24)}" for name, letter in letters.items()]
    elif any(chart.reach):
        charts.bars(slide, Box(40, 100, 510, 360), chart)
    else:
        _table(slide, _WHOLE, table)
        return
    lines = (len(plants) + 1) // 2
    _table(slide, Box(566, 100, 354, 376 - 14 * lines), table)
    for left, some in ((566, plants[:lines]), (746, plants[lines:])):
        slide.text(Box(left, 480 - 14 * lines, 174, 14 * lines), ["\n".join(some)], 11)
    slide.text(Box(40, 486, 880, 20), [rest], 14)


def _stands(new: New, b: Briefing) -> None:
    if plan_map.has_close_up(b.plan) and (shades := shading.shading(b.plan, shading.PERIOD)).bands:
        slide = new(shading.finding(b.plan))
        slide_map.draw_stands(slide, 40, 100, 540, b.plan, shades)
        _table(slide, Box(596, 100, 324, 350), shading.table(b.plan, shades))
        slide.text(Box(596, 462, 324, 40), [shades.rule], 14)


def _schedule(new: New, b: Briefing) -> None:
    """What would be only a list of stands is left to the crews' pack."""
    crews, scenario = schedule.crews(b.plan), b.plan.scenario
    if 0 < len(crews) <= gantt_slide.MOST_ROWS and (scenario.settings.one_go or scope.has_dates(scenario)):
        slide = new(machine_sites.headline(b.plan))
        gantt_slide.draw(slide, _WHOLE._replace(top=92, height=386), gantt.by_crew(b.plan, crews))
        slide.text(Box(40, 482, 880, 20), [f"{findings.crew_rules(b.plan)} {schedule.basis(b.plan)}".strip()], 14)
    elif crews and len(b.plan.sites) <= _MOST_SITES:
        slide = new(machine_sites.headline(b.plan))
        _table(slide, _WHOLE._replace(height=370), machine_sites.table(b.plan))
        note = "Sites are in working order. The workbook lists them all, with each machine's hours."
        slide.text(Box(40, 482, 880, 20), [note], 14)


def _routes(new: New, b: Briefing) -> None:
    if 0 < len(crews := route_map.travelling(b.plan)) <= _MOST_CREWS:
        slide = new(route_map.finding(b.plan, crews).removesuffix("."))
        slide_map.draw_routes(slide, 40, 100, 540, b.plan, crews)
        _table(slide, Box(596, 100, 324, 350), route_map.table(b.plan, crews).in_terms(b.plan.scenario))
        slide.text(
            Box(596, 462, 324, 40),
            [
                words.in_terms(
                    b.plan.scenario, "Sites are numbered in working order. The workbook has the km of every move."
                )
            ],
            14,
        )


def _machines(new: New, b: Briefing) -> None:
    if b.plan.assignments:
        title, rest = _split(findings.machines(b.plan))
        slide = new(title)
        charts.bars(slide, _CHART, machines.hours(b.plan))
        _table(slide, _ITS_TABLE, machines.totals(b.plan).in_terms(b.plan.scenario))
        slide.text(_BELOW, [f"{rest} Trucks: {findings.trucks(b.plan)}"], 15)


def _obligations(new: New, b: Briefing) -> None:
    """Once a period is closed they are judged over the whole year, so that no slide hides a shortfall in the past."""
    if b.year and b.periods_left:
        for topic in filter(None, (year_obligations.deliveries(b.year), year_obligations.quotas(b.year))):
            _topic(new, topic)
    else:
        _contracts(new, b)
        _quotas(new, b)


def _quotas(new: New, b: Briefing) -> None:
    """Deadlines get a sentence: their table is a list of stands."""
    if b.plan.quotas:
        quotas, *deadlines = obligations.topics(b.plan)
        _topic(new, quotas._replace(table=quotas.table.without(1)), *(topic.finding for topic in deadlines))


def _network(new: New, b: Briefing) -> None:
    """A choice of one road or place is a sentence on the first slide."""
    for topic in (topic for topic in network.topics(b.plan) if not topic.is_idle):
        if topic.chart or len(topic.table.frame) >= _LEAST_ROWS:
            _topic(new, topic._replace(table=topic.table.in_terms(b.plan.scenario)))


def _topic(new: New, topic: Topic, *more: str) -> None:
    title, rest = _split(topic.finding)
    slide = new(title)
    if topic.chart:
        charts.bars(slide, _WHOLE._replace(height=220), topic.chart)
    _table(slide, Box(40, 330, 880, 130) if topic.chart else _WHOLE._replace(height=360), topic.table)
    slide.text(_BELOW, [" ".join(filter(None, (rest, *more, topic.note)))], 15)


def _contracts(new: New, b: Briefing) -> None:
    if scope.has_contracts(b.plan.scenario):
        slide, chart = new(contracts.finding(b.plan).removesuffix(".")), contracts.overview(b.plan)
        charts.bars(slide, _LEFT._replace(height=240), chart)
        charts.bars(slide, _RIGHT._replace(height=240), contracts.by_period(b.plan, contracts.contracts(b.plan)[0]))
        _table(slide, Box(40, 350, 880, 150), chart.table)


def _suppliers(new: New, b: Briefing) -> None:
    """Of the cargo that costs most, among those that more than one supplier delivers."""
    sources = Counter(cargo for cargo, _ in {(order.cargo, order.supplier) for order in b.plan.orders})
    if shared := [cargo for cargo in supply.bought(b.plan) if sources[cargo] > 1]:
        slide, chart = new(findings.supplier_lead(b.plan, shared[0])), supply.shares(b.plan, shared[0])
        charts.bars(slide, _CHART, chart)
        _table(slide, _ITS_TABLE, supply.shares(b.plan).table)
        slide.text(_BELOW, [findings.supplier_saving(b.plan) * any(order.saving for order in b.plan.orders)], 15)


def _margins(new: New, b: Briefing) -> None:
    if len({row.product for row in b.margins.delivered}) > 1:
        slide, chart = (
            new(margins.headline(b.margins, "product", b.currency)),
            margins.chart(b.margins, "product", b.currency),
        )
        charts.bars(slide, _CHART._replace(width=355), chart)
        _table(slide, _ITS_TABLE._replace(left=395, width=525), chart.table)
        slide.text(_BELOW, [margins.RULES["product"]], 15)


def _reasons(new: New, b: Briefing) -> None:
    if not (found := b.answers):
        return
    for exhibit in reasons.exhibits(found, b.plan.scenario):
        slide = new(exhibit.headline)
        _table(slide, _WHOLE._replace(height=360), exhibit.table)
        slide.text(_BELOW, [exhibit.note], 14)


def _demand(new: New, b: Briefing) -> None:
    if all(row.lost < 0.5 for row in b.plan.demand):
        return
    slide = new(findings.demand(b.plan).removesuffix("."))
    charts.bars(slide, _WIDE, production.demand_by_product(b.plan))
    full, lost = conflicts.capacities(bottlenecks(b.plan, only_short=False), 3), b.objectives.lost_demand
    weighted = f"With each product's shortage penalty, that counts as {b.scale('lost_demand').amount(lost)}."
    said = [weighted * (lost >= 0.5), f"Used in full: {full}." if full else "No capacity is used in full."]
    slide.text(_ASIDE, said, 17)


def _risks(new: New, b: Briefing) -> None:
    held = exposure.finding(b.plan)
    if b.tornado:
        slide, said = new(b.risk), [b.tornado_base, f"{held}, if the plan is not changed."]
        chart = exhibits.tornado(b.tornado, b.currency, _MOST_PARAMETERS)
    elif any((chart := exposure.chart(b.plan)).reach):
        slide, said = new(held), [exposure.NOTE]
    else:
        return
    if any(chart.reach):
        charts.bars(slide, _WIDE, chart)
    slide.text(_ASIDE if any(chart.reach) else _WHOLE, said, 17)


def _year(new: New, b: Briefing) -> None:
    """Until a period is closed or the plan changes, it would only repeat the income statement."""
    if not (year := b.year) or not ((steps := bridge.topic(year)) or year.actual.periods):
        return
    summary = result.topic(year)
    slide = new(summary.finding)
    _table(slide, _WHOLE._replace(height=230 if steps else 350), summary.table)
    if steps and steps.chart:
        charts.bars(slide, Box(40, 336, 520, 124), steps.chart)
        slide.text(Box(580, 340, 340, 120), [steps.finding, steps.note], 14)
    slide.text(_BELOW, [summary.note], 14, theme.FAINT)


def _assumptions(new: New, b: Briefing) -> None:
    scenario, settings = b.plan.scenario, b.plan.scenario.settings
    periods = list(dict.fromkeys((scenario.periods[0], scenario.periods[-1])))
    nouns = ("site", "plant", "customer", "supplier", *(n for n in ("terminal", "road") if getattr(scenario, f"{n}s")))
    sizes = (words.count(len(getattr(scenario, f"{noun}s")), words.in_terms(scenario, noun)) for noun in nouns)
    crews = findings.crew_rules(b.plan)
    proof = ["Audited rule by rule.", f"{words.proof(b.plan)}.", findings.gap_basis(b.plan), *b.caveats()]
    budgets = [
        f"{words.title(name)} {b.scale(name).amount(budget)}" for name, budget in scenario.budgets if budget is not None
    ]
    rows = [
        ("Assumption", "In this plan"),
        ("Confidence (α)", f"{settings.alpha:g} (higher plans for more demand and slower machines)"),
        ("Optimism (λ)", f"{settings.lambda_:g} (0 counts only low prices and demand; 0.5 weighs low and high alike)"),
        *[("Worst-case weight (γ)", f"{settings.gamma:g}")] * bool(settings.gamma),
        *[("Price on uncovered demand (δ)", f"{b.currency} {settings.delta:g}")] * bool(settings.delta),
        ("Budgets", "; ".join(budgets) or "None"),
        ("Horizon", f"{words.count(len(scenario.periods), 'period')}: {' to '.join(periods)}"),
        ("Scope", words.listing(list(sizes))),
        *[("Crews", crews)] * bool(crews),
        ("Proof", " ".join(filter(None, proof))),
        ("Inputs", f"{b.source}. Fingerprint {scenario.version}."),
    ]
    slide = new(f"The plan assumes a confidence of {settings.alpha:g} and an optimism of {settings.lambda_:g}")
    slide.table(_WHOLE._replace(height=340), rows, [False, False])
    slide.text(Box(40, 448, 880, 56), [" ".join(scenario.description.split())[:1000]], 14, theme.FAINT)
