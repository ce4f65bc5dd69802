"""Crews that carry on across a period's end, and finish a stand before they start the next.

The order of a crew's visits is settled afterwards. All that matters here is which is first, if it carries on, and
which is last.
"""

from collections import defaultdict

import pyomo.core as pyo

from engine.model.builder import Expression, Model
from engine.model.ceilings import whole_part
from engine.scenario.schema import Machine, Site

_ROUNDING = 1e-9


def carrying_on(model: Model, crew: Machine, site: str, period: str) -> Expression:
    """1 if a visit needs no move. The visits of earlier periods must be in the model already."""
    if crew.id not in model.chain.crews:
        return 0
    periods, visits, key = model.chain.crews[crew.id], model.variables["visit"], (crew.id, site, period)
    turn = periods.index(period)
    before = visits.get((crew.id, site, periods[turn - 1])) if turn else None
    if before is None and (turn or site != crew.start_site):
        return 0
    carry = model.variable("carry", key, 1)
    model.rule("carried_visit", key, carry <= visits[key])
    if before is not None:
        model.rule("carried_from", key, carry <= before)
    return carry


def add(model: Model) -> None:
    entries: dict[str, list[Expression]] = defaultdict(list)
    ends: dict[str, list[Expression]] = defaultdict(list)
    for crew, periods in model.chain.crews.items():
        for period, following in zip(periods, (*periods[1:], None), strict=False):
            visits = _by_site(model, "visit", crew, period)
            first = _by_site(model, "carry", crew, period)
            last = _by_site(model, "carry", crew, following) if following else _ends(model, crew, period, visits)
            _order(model, model.chain.machines[crew], period, visits, first, last)
            for site, visit in visits.items():
                entries[site].append(visit if period == periods[0] else visit - first.get(site, 0))
                if not following and site in last:
                    ends[site].append(last[site])
    for name, parts in entries.items():
        if not model.chain.sites[name].in_parts:
            _whole_stand(model, model.chain.sites[name], pyo.quicksum(parts), sum(ends[name]))


def _by_site(model: Model, family: str, crew: str, period: str) -> dict[str, Expression]:
    variables = model.variables[family]
    keys = ((crew, site.id, period) for site in model.ceilings[period].jobs[crew])
    return {key[1]: variables[key] for key in keys if key in variables}


def _ends(model: Model, crew: str, period: str, visits: dict[str, Expression]) -> dict[str, Expression]:
    """Where the crew's very last visit is, which lets it leave that stand unfinished."""
    sites = (site for site in visits if not model.chain.sites[site].in_parts)
    ends = {site: model.variable("ends", (crew, site, period), 1) for site in sites}
    for site, end in ends.items():
        model.rule("ending_visit", (crew, site, period), end <= visits[site])
    if len(ends) > 1:
        model.rule("one_end", (crew, period), sum(ends.values()) <= 1)
    return ends


def _order(model: Model, crew: Machine, period: str, *by_site: dict[str, Expression]) -> None:
    """One visit is first. If the same one is last, there is no other."""
    (visits, first, last), key = by_site, (crew.id, period)
    if len(first) > 1:
        model.rule("one_carry", key, sum(first.values()) <= 1)
    hours = model.chain.share(*key) * (crew.regular_hours + crew.overtime_hours)
    most_moves = min(whole_part(hours / (1 + crew.move_hours)), len(visits))
    if (both := [site for site in first if site in last]) and len(visits) > 1 and most_moves:
        stays = model.variable("stays", key, 1)
        for site in both:
            model.rule("staying", (crew.id, site, period), first[site] + last[site] - visits[site] <= stays)
        moves = pyo.quicksum(visits.values()) - pyo.quicksum(first.values())
        model.rule("no_other_visit", key, moves + most_moves * stays <= most_moves)


def _whole_stand(model: Model, site: Site, entries: Expression, ends: Expression) -> None:
    cut = pyo.quicksum(model.cut[site.id, period] for period in model.chain.periods)
    most = sum(ceilings.cut.get(site.id, 0) for ceilings in model.ceilings.values())
    model.overall_rule("one_entry", (site.id,), entries <= model.access[site.id])
    model.overall_rule("entered_cut", (site.id,), cut <= min(site.volume, most) * entries)
    if site.volume <= most * (1 + _ROUNDING):
        model.overall_rule("whole_stand", (site.id,), cut >= site.volume * (entries - ends))
    else:
        model.overall_rule("whole_stand", (site.id,), entries <= ends)
