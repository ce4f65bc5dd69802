"""A year against its approved plan, and the bridge between their profits."""

from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.rolling.forward import Copy, rolled
from engine.analysis.rolling.past import as_planned
from engine.analysis.year.account import Account, Key
from engine.analysis.year.bridge import bridge
from engine.analysis.year.closing import closed, planned_figures
from engine.analysis.year.planned import account_of
from engine.analysis.year.tracking import baseline_of, tracked
from tests.support import MONTHS, SUMMER, best, tiny

SOLD, PRICE = Key("sold", "Town", "lumber"), Key("price", "Town", "lumber")


@pytest.fixture(scope="module")
def summer():
    return best(tiny(**SUMMER))


def after_may(plan, entered, added=(), **cut):
    past = as_planned(plan, "May")
    past = replace(past, cut=past.cut | cut)
    return [closed(plan, past, entered)], best(rolled(plan.scenario, past, added))


def year_of(baseline, past, plan):
    return tracked(baseline, past, account_of(plan))


def test_the_bridge_parts_volume_price_and_cost(summer):
    year = year_of(baseline_of(summer), *after_may(summer, {SOLD: 90, PRICE: 12, Key("hours", "H"): 105}, A=90))
    assert (year.approved.profit, year.actual.profit, year.forecast.profit) == approx((2650, 925, 2725))
    assert {step[:2]: step.amount for step in bridge(year.approved, year.forecast)} == approx(
        {
            ("volume", "revenue"): -10 * 10,
            ("price", "revenue"): 90 * 2,
            ("volume", "regular_hours"): 10,
            ("cost", "regular_hours"): -15,
        }
    )


def test_the_bridge_adds_up_whatever_happened(plan):
    past = as_planned(plan, plan.scenario.periods[0])
    figures = planned_figures(plan, past)
    entered = {key: amount * (at % 4) / 2 + at % 3 for at, (key, amount) in enumerate(figures.items())}
    past = replace(past, cut={site: cut * 0.7 + 1 for site, cut in past.cut.items()})
    approved = account_of(plan)
    forecast = closed(plan, past, entered) + approved.during(plan.scenario.periods[1:])
    assert sum(step.amount for step in bridge(approved, forecast)) == approx(forecast.profit - approved.profit)
    assert bridge(approved, approved) == []


def test_added_periods_lie_outside_the_year(summer):
    year = year_of(baseline_of(summer), *after_may(summer, {}, [Copy("August", "July")]))
    assert (year.forecast.periods, year.beyond, year.unplanned) == (tuple(MONTHS), ("August",), [])
    assert year.forecast.total(SOLD) == approx(300)


def test_next_years_may_is_not_this_one(summer):
    months = [Account((name,)) for name in ("May", "June", "July", "May")]
    assert tracked(baseline_of(summer), months, Account()).actual.periods == tuple(MONTHS)
    assert tracked(baseline_of(summer), months[:1], Account()).unplanned == MONTHS[1:]


def test_a_later_approval_revises_the_year_unless_it_reaches_beyond_it(summer):
    first = baseline_of(summer)
    past, plan = after_may(summer, {PRICE: 12})
    revised = baseline_of(plan, past, first)
    assert (revised.account.periods, revised.account.profit) == (tuple(MONTHS), approx(2650 + 200))
    past, plan = after_may(summer, {PRICE: 12}, [Copy("August", "July")])
    year = year_of(baseline_of(plan, past, first), past, plan)
    assert (year.actual.periods, year.forecast.periods) == ((), ("June", "July", "August"))
