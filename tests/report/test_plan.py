"""Sentences, charts, tables and the map agree with the plan."""

import json

import pytest
from pytest import approx

from engine.report import screen
from engine.report.map.flow_map import flow_map
from engine.report.plan import findings, frames, gantt, machines, money, production, schedule, supply, timeline
from engine.report.style import words
from engine.scenario import load
from engine.scenario.files.shipped import shipped_scenarios
from engine.workspace.stored import stored_plan
from tests.support import ONE_MILL, best, tiny

PATH = shipped_scenarios()["case-study"]
PLAN = stored_plan(load(PATH), PATH)


def total(chart, *names):
    return sum(sum(trace.y) for trace in screen.bars(chart).data if trace.name in names)


def test_the_sentences_of_the_worked_example():
    plan = best(load(ONE_MILL))
    assert words.headline(plan) == "Lease North: profit USD 32,155, 100% of demand met"
    assert findings.leases(plan) == "1 of 1 site leased for USD 2,000. The cut is 460 m³, 46% of the leased volume."
    assert (
        findings.machines(plan) == "1 machine at work, none of them rented, for 46 hours. Overtime is 13% of the hours."
    )
    assert "100% of the 23 t of pellets. The tiers reached save USD 230" in findings.suppliers(plan)
    assert findings.trucks(plan) == "25 loads in all. Hiring costs USD 560 and peaks at 7 trucks in May."
    assert findings.production(plan, "lumber") == "Lumber: 100% of demand is met. Plants make 230 m³, 77% of capacity."
    assert findings.money_and_co2(plan).startswith("Revenue of USD 46,000 leaves USD 32,155. Largest cost: production")
    assert flow_map(plan) is None


def test_an_empty_plan_has_its_words_and_charts():
    plan = best(tiny(demand=[]))
    assert words.headline(plan) == "Lease no site: profit USD 0, 100% of demand met"
    assert (findings.leases(plan), findings.suppliers(plan)) == (
        "The plan leases no site.",
        "The plan buys no pellets.",
    )
    assert list(money.waterfall(plan).data[0].x) == [0, 0]
    assert frames.table(plan, "flows").frame.empty


@pytest.mark.parametrize(
    ("share", "text"), [(0, "0.00%"), (1e-12, "0.00%"), (0.00001, "0.01%"), (0.00941, "0.95%"), (0.01, "1.00%")]
)
def test_a_gap_is_rounded_up(share, text):
    assert words.gap(share) == text


def test_the_waterfall_adds_up():
    *steps, profit = money.waterfall(PLAN).data[0].x
    assert sum(steps) == approx(profit, abs=5)
    assert profit == PLAN.objectives.profit
    assert sum(screen.bars(money.breakdown(PLAN, "emissions")).data[0].x) == approx(PLAN.objectives.co2)


def test_the_bars_add_up_to_the_plans_tables():
    (work,) = (bars for bars in timeline.by_crew(gantt.by_crew(PLAN, schedule.crews(PLAN))).data if bars.hovertext)
    assert sum(work.x) == len(PLAN.assignments) > len(work.x)
    overtime = sum(total(machines.hours(PLAN, kind), "Overtime") for kind in ("harvester", "chipper"))
    assert overtime == approx(sum(a.overtime_hours for a in PLAN.assignments))
    pellets = sum(flow.quantity for flow in PLAN.flows if flow.cargo == "pellets")
    assert total(supply.orders(PLAN, "pellets"), *(s.id for s in PLAN.scenario.suppliers)) == approx(pellets)
    assert total(production.output(PLAN, "lumber"), "Made", "With extra") == approx(
        total(production.demand(PLAN, "lumber"), "Met")
    )


def test_the_map_has_every_place_and_one_periods_flows_and_names_no_server():
    deck = flow_map(PLAN, "May").to_json()
    layers = {layer["id"]: layer["data"] for layer in json.loads(deck)["layers"]}
    assert len(layers["places"]) == 6 + 15 + 14 + 5
    assert len(layers["flows"]) == sum(flow.period == "May" for flow in PLAN.flows)
    assert "://" not in deck
