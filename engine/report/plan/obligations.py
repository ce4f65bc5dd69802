"""Each quota's limits and each deadline, beside what the plan does."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import plotly.graph_objects as go

from engine.plan import Plan
from engine.plan.tables import QuotaUse
from engine.report import screen
from engine.report.exhibits import Layer, stacked, table_of
from engine.report.plan.frames import Table
from engine.report.plan.topic import Topic
from engine.report.style import theme, words
from engine.scenario.chain import chain_of
from engine.scenario.schema import Quota

QUOTAS = "Quota limits"
_SLIVER = 0.005  # less outside a limit is rounding
_AT_LIMIT = 0.5  # nearer to a limit than this, the two are shown as one number


def topics(plan: Plan) -> Iterator[Topic]:
    """Those that the scenario has."""
    if plan.quotas:
        note = "A quota with a penalty may be missed at that price. Any other must hold."
        note *= any(quota.penalty for quota in plan.scenario.quotas)
        detail = "Quotas by period", windows(plan)
        yield Topic(QUOTAS, _finding(plan), _overview(plan), note, detail=detail)
    if any(site.cut_by for site in plan.scenario.sites):
        yield _deadlines(plan)


def uses(plan: Plan) -> dict[Quota, list[QuotaUse]]:
    found = defaultdict(list)
    for use in plan.quotas:
        found[use.quota].append(use)
    return {quota: found[quota.id] for quota in plan.scenario.quotas}


def _unit(plan: Plan, quota: Quota) -> str:
    return chain_of(plan.scenario).unit(quota.cargo) if quota.cargo else "m³"


def _subject(quota: Quota) -> str:
    """Such as "Cut of sawlog in East"."""
    noun, link = {"cut": ("Cut", "in"), "delivered": ("Deliveries", "to"), "stock": ("Stock", "at")}[quota.measure]
    cargo = f" of {words.cargo_spoken(quota.cargo)}" if quota.cargo else ""
    return noun + cargo + (f" {link} {quota.place}" if quota.place else "")


def _range(low: float, high: float) -> str:
    return words.span(words.number(low), words.number(high))


def _limit(quota: Quota) -> str:
    if quota.least is not None and quota.most is not None:
        return _range(quota.least, quota.most)
    return f"At least {words.number(quota.least or 0)}" if quota.most is None else f"At most {words.number(quota.most)}"


def amount(plan: Plan, quota: Quota) -> str:
    """What the plan does. Where the quota holds in each period, from the least to the most."""
    amounts = [use.amount for use in plan.quotas if use.quota == quota.id]
    return f"{_range(min(amounts), max(amounts))} {_unit(plan, quota)}"


def is_missed(use: QuotaUse) -> bool:
    return use.outside > _SLIVER


def _is_at_limit(use: QuotaUse) -> bool:
    """Nothing can be below 0, so that is no lower limit."""
    return any(limit is not None and abs(use.amount - limit) < _AT_LIMIT for limit in (use.least or None, use.most))


def _state(rows: Sequence[QuotaUse], unit: str) -> str:
    def among(some: int) -> str:
        return f" in {some} of {len(rows)} periods" if rows[1:] else ""

    if misses := sum(map(is_missed, rows)):
        outside = sum(use.outside for use in rows)
        return f"Missed{among(misses)}, by {words.number(outside, 2 * (outside < 1))} {unit}"
    reached = sum(map(_is_at_limit, rows))
    return f"At its limit{among(reached)}" if reached else "Met"


def _overview(plan: Plan) -> Table:
    rows = []
    for quota, own in uses(plan).items():
        unit = _unit(plan, quota)
        when = words.span(own[0].first, own[-1].last) + ", each period" * bool(own[1:])
        figures = f"{_limit(quota)} {unit}", amount(plan, quota)
        rows.append((quota.id, _subject(quota), when, *figures, _state(own, unit), sum(use.penalty for use in own)))
    penalty = f"Penalty ({plan.scenario.currency})"
    table = table_of(["Quota", "Of", "When", "Limit", "This plan", "Result"], {penalty: 0}, rows, [penalty])
    if any(map(is_missed, plan.quotas)):
        return table
    return Table(table.without(6).frame, {})


def windows(plan: Plan) -> Table:
    """A row for each sum that a quota limits."""
    rows = [
        (quota.id, words.span(u.first, u.last), _unit(plan, quota), u.least, u.amount, u.most, u.outside, u.penalty)
        for quota, own in uses(plan).items()
        for u in own
    ]
    labels = ("At least", "This plan", "At most", "Outside", f"Penalty ({plan.scenario.currency})")
    table = table_of(["Quota", "Periods", "Unit"], dict.fromkeys(labels, 0), rows, labels[-1:])
    return table._replace(frame=table.frame.astype(dict.fromkeys(labels, float)))


def missed(plan: Plan) -> str:
    """Blank where every quota is met."""
    names = list(dict.fromkeys(use.quota for use in plan.quotas if is_missed(use)))
    penalty = words.money(sum(use.penalty for use in plan.quotas), plan.scenario.currency)
    return f"The plan misses {words.some(names, 3)}, which costs {penalty}." * bool(names)


def _finding(plan: Plan) -> str:
    found = uses(plan)
    reached = [quota.id for quota, own in found.items() if any(map(_is_at_limit, own)) and not any(map(is_missed, own))]
    lead = missed(plan) or ("Every quota is met." if len(found) > 1 else "The quota is met.")
    if not reached:
        return lead
    return f"{lead} {words.some(reached, 3)} {'reach their limits' if reached[1:] else 'reaches its limit'}."


def by_period(plan: Plan, quota: Quota) -> go.Figure:
    """For a quota that holds in each period: its amounts as columns, and its limits as lines."""
    own = uses(plan)[quota]
    layers = [
        Layer(name, colour, {use.first: use.amount for use in own if is_missed(use) == misses})
        for name, colour, misses in (("This plan", theme.GREEN, False), ("Missed", theme.ORANGE, True))
        if any(is_missed(use) == misses for use in own)
    ]
    figure = screen.bars(stacked(quota.id, _unit(plan, quota), [use.first for use in own], layers), 250)
    for name, limit, dash in (("At least", quota.least, "dot"), ("At most", quota.most, "dash")):
        if limit is not None:
            line = {"color": theme.INK, "dash": dash, "width": 2}
            figure.add_hline(limit, line=line, opacity=1, name=f"{name} {words.number(limit)}", showlegend=True)
    top = max(quota.least or 0, quota.most or 0, *(use.amount for use in own))
    return figure.update_yaxes(range=[0, 1.08 * top or 1], dtick=None)


def _deadlines(plan: Plan) -> Topic:
    periods, worked = plan.scenario.periods, defaultdict(list)
    for pile in (pile for pile in plan.roadside if pile.cut):
        worked[pile.site].append(periods.index(pile.period))
    rows = [
        (site.id, site.cut_by, periods[max(worked[site.id])] if worked[site.id] else None, site.volume)
        for site in plan.scenario.sites
        if site.cut_by
    ]
    lead = f"Every {words.site(plan.scenario)} with a deadline" if rows[1:] else rows[0][0]
    last = [site for site, deadline, finished, _ in rows if finished == deadline]
    who = words.some(last, 3) if rows[1:] else "It"
    tight = f" {who} {'are' if last[1:] else 'is'} finished in the last period allowed." * bool(last)
    table = table_of(["Site", "Cut by", "Finished in"], {"Volume (m³)": 0}, rows, ["Volume (m³)"])
    return Topic("Deadlines", f"{lead} is cut in time.{tight}", table)
