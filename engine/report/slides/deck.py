"""Which slides the deck has, and what each says. Every title is a finding."""

import io
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial

from engine.analysis.bottlenecks import bottlenecks
from engine.report.briefing import Briefing
from engine.report.map import map_layout, plan_map, route_map, shading
from engine.report.plan import (
    contracts,
    findings,
    gantt,
    leases,
    machine_sites,
    machines,
    margins,
    money,
    operations,
    production,
    schedule,
    scope,
    supply,
    wood,
)
from engine.report.plan.frames import OBJECTIVES, Table
from engine.report.plan.impact import impact
from engine.report.slides import charts
from engine.report.slides import gantt as gantt_slide
from engine.report.slides import map as slide_map
from engine.report.slides.canvas import Box, Slide, new_deck, plain
from engine.report.slides.template import Template
from engine.report.studies import comparing, conflicts, exhibits, fronts, prices, reasons, side_by_side
from engine.report.style import measure, theme, words

New = Callable[[str], Slide]

_WHOLE = Box(40, 100, 880, 400)
_LEFT, _RIGHT = Box(40, 100, 430, 360), Box(490, 100, 430, 360)
_CHART, _ITS_TABLE = Box(40, 100, 370, 360), Box(430, 100, 490, 360)
_WIDE, _ASIDE = Box(40, 100, 590, 400), Box(650, 104, 270, 396)
_BELOW = Box(40, 466, 880, 40)
_SIDE_BY_SIDE = 4  # beside the base
_MOST_PARAMETERS = 8
_MOST_SITES = 15  # to list
_MOST_CREWS = 15  # to draw


def deck(briefing: Briefing, template: bytes | None = None) -> bytes:
    company = Template(template) if template else None
    slides, content = company.deck if company else new_deck(), io.BytesIO()
    layout, fit = (company.layout, company.text_fit) if company else (None, None)
    new = partial(Slide, slides, source=briefing.source, layout=layout, fit=fit)
    decisions = (_leases, _stands, _schedule, _routes, _machines, _wood, _operations, _contracts, _suppliers, _demand)
    for part in (_recommendation, _trade_off, _options, *decisions, _margins, _reasons, _risks, _assumptions):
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
    slide.table(box, [table.labels, *table.shown()], [label in table.digits for label in table.labels])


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
    top = 224
    if b.decision:
        slide.text(Box(40, top, 430, 48), [b.decision], 18, theme.GREEN, bold=True)
        top += 54
    said = [b.note, findings.money_and_co2(b.plan), f"{words.proof(b.plan)}.", *b.caveats()]
    slide.text(Box(40, top, 430, 500 - top), said, 18)
    if any((chart := money.breakdown(b.plan, "revenue")).reach):
        charts.bars(slide, Box(500, 224, 420, 276), chart)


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
        chart, rest = leases.summary(b.plan), f"{rest} The workbook lists every site."
        table = chart.table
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
    crews, scenario = schedule.crews(b.plan), b.plan.scenario
    if 0 < len(crews) <= _MOST_CREWS and (scenario.settings.one_go or scope.has_dates(scenario)):
        for start in range(0, len(crews), gantt_slide.MOST_ROWS):
            slide, chart = (
                new(machine_sites.headline(b.plan)),
                gantt.by_crew(b.plan, crews[start:][: gantt_slide.MOST_ROWS]),
            )
            gantt_slide.draw(slide, _WHOLE._replace(top=92, height=386), chart)
            slide.text(Box(40, 482, 880, 20), [f"{findings.crew_rules(b.plan)} {schedule.basis(b.plan)}".strip()], 14)
    elif crews:
        slide = new(machine_sites.headline(b.plan))
        _table(slide, _WHOLE._replace(height=370), machine_sites.table(b.plan))
        note = "Sites are in working order. The workbook lists them all, with each machine's hours."
        slide.text(Box(40, 482, 880, 20), [note], 14)


def _routes(new: New, b: Briefing) -> None:
    if 0 < len(crews := route_map.travelling(b.plan)) <= _MOST_CREWS:
        slide = new(route_map.finding(crews).removesuffix("."))
        slide_map.draw_routes(slide, 40, 100, 540, b.plan, crews)
        _table(slide, Box(596, 100, 324, 350), route_map.table(b.plan, crews))
        slide.text(
            Box(596, 462, 324, 40), ["Sites are numbered in working order. The workbook has the km of every move."], 14
        )


def _machines(new: New, b: Briefing) -> None:
    if b.plan.assignments:
        title, rest = _split(findings.machines(b.plan))
        slide = new(title)
        charts.bars(slide, _CHART, machines.hours(b.plan))
        _table(slide, _ITS_TABLE, machines.totals(b.plan))
        slide.text(_BELOW, [f"{rest} Trucks: {findings.trucks(b.plan)}"], 15)


def _wood(new: New, b: Briefing) -> None:
    if scope.is_advanced(b.plan.scenario) and any((chart := wood.balance(b.plan)).reach):
        title, rest = _split(wood.finding(b.plan))
        slide, by_period = new(title), wood.by_period(b.plan)
        charts.bars(slide, _LEFT, chart)
        if beside := by_period["cut"] or by_period["delivered"]:
            charts.bars(slide, _RIGHT, beside[0])
        slide.text(_BELOW, [f"{rest} {wood.peaks(b.plan)}"], 15)


def _operations(new: New, b: Briefing) -> None:
    for topic in (topic for topic in operations.topics(b.plan) if not topic.is_idle):
        title, rest = _split(topic.finding)
        slide = new(title)
        if topic.chart:
            charts.bars(slide, _WHOLE._replace(height=220), topic.chart)
        _table(slide, Box(40, 330, 880, 130) if topic.chart else _WHOLE._replace(height=360), topic.table)
        slide.text(_BELOW, [f"{rest} {topic.note}".strip()], 15)


def _contracts(new: New, b: Briefing) -> None:
    if scope.has_contracts(b.plan.scenario):
        slide, chart = new(contracts.finding(b.plan).removesuffix(".")), contracts.overview(b.plan)
        charts.bars(slide, _LEFT._replace(height=240), chart)
        charts.bars(slide, _RIGHT._replace(height=240), contracts.by_period(b.plan, contracts.contracts(b.plan)[0]))
        _table(slide, Box(40, 350, 880, 150), chart.table)


def _suppliers(new: New, b: Briefing) -> None:
    if b.plan.orders:
        (title, *others), saving = findings.supplier_leads(b.plan), findings.supplier_saving(b.plan)
        slide, chart = new(title), supply.shares(b.plan)
        charts.bars(slide, _CHART, chart)
        _table(slide, _ITS_TABLE, chart.table)
        slide.text(_BELOW, [". ".join([*others, saving])], 15)


def _margins(new: New, b: Briefing) -> None:
    if b.margins.delivered:
        slide = new(margins.headline(b.margins, "product", b.currency))
        charts.bars(slide, _CHART, margins.chart(b.margins, "product", b.currency))
        _table(slide, _ITS_TABLE, margins.chart(b.margins, "product", b.currency).table)
        slide.text(_BELOW, [margins.RULES["product"]], 15)


def _reasons(new: New, b: Briefing) -> None:
    if not (found := b.answers):
        return
    for exhibit in reasons.exhibits(found, b.plan.scenario):
        slide = new(exhibit.headline)
        _table(slide, _WHOLE._replace(height=360), exhibit.table)
        slide.text(_BELOW, [exhibit.note], 14)


def _demand(new: New, b: Briefing) -> None:
    if not any((chart := production.demand_by_product(b.plan)).reach):
        return
    slide = new(findings.demand(b.plan).removesuffix("."))
    charts.bars(slide, _WIDE, chart)
    full, lost = conflicts.capacities(bottlenecks(b.plan, only_short=False), 3), b.objectives.lost_demand
    weighted = f"With each product's shortage penalty, that counts as {b.scale('lost_demand').amount(lost)}."
    said = [weighted * (lost >= 0.5), f"Used in full: {full}." if full else "No capacity is used in full."]
    slide.text(_ASIDE, said, 17)


def _risks(new: New, b: Briefing) -> None:
    profit, worst = (words.money(value, b.currency) for value in (b.objectives.profit, b.objectives.worst_profit))
    worst_case = f"At the lowest demand and prices, profit is {worst}, against {profit} expected"
    if b.tornado:
        slide, said = new(b.risk), [b.tornado_base, f"{worst_case}."]
        chart = exhibits.tornado(b.tornado, b.currency, _MOST_PARAMETERS)
    else:
        slide, chart = new(worst_case), exhibits.worst_case(b.objectives, b.currency)
        said = ["The worst case has this plan's deliveries and costs, with every price and demand at its lowest."]
    if any(chart.reach):
        charts.bars(slide, _WIDE if b.tornado else _WIDE._replace(height=240), chart)
    slide.text(_ASIDE if any(chart.reach) else _WHOLE, said, 17)


def _assumptions(new: New, b: Briefing) -> None:
    scenario, settings = b.plan.scenario, b.plan.scenario.settings
    periods = list(dict.fromkeys((scenario.periods[0], scenario.periods[-1])))
    nouns = ("site", "plant", "customer", "supplier", *(n for n in ("terminal", "road") if getattr(scenario, f"{n}s")))
    sizes = (words.count(len(getattr(scenario, f"{noun}s")), noun) for noun in nouns)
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
