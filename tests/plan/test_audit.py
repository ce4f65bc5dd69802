"""A sound plan written by hand, and one way to break it for each check."""

import ast
import math
from dataclasses import FrozenInstanceError, replace

import pytest
from pytest import approx

from engine.plan.audit import AuditError, audit
from engine.plan.decisions import Assignment, Decisions, Departure, Discard, Downgrade, Extra, Flow, Hire, Use
from engine.plan.plan import restore
from engine.scenario import load, set_values
from engine.solve import Options
from engine.solve.methods import direct
from engine.solve.search import Search
from tests.support import ONE_MILL, ROOT, best, tiny

SCENARIO = tiny(
    settings={"pellet_energy": 10},
    sites={"A": {"residue_ratio": 0.2, "waste_ratio": 0.3, "economic_value": 1}, "B": {}},
    machines={
        "H": {"regular_hours": 80, "overtime_hours": 30, "co2_per_hour": 1},
        "C": {"kind": "chipper", "owned": 0, "rentable": 2, "moves": True, "move_hours": 2},
    },
    plants={
        "Mill": {
            "capacity": 70,
            "extra_capacity": 30,
            "extra_capacity_step": 10,
            "storage": 15,
            "extra_storage": 9,
            "byproduct_ratio": 0.1,
        },
        "Still": {"product": "ethanol", "energy_per_unit": 9},
    },
    customers={"Depot": {"product": "ethanol"}, "Power": {"product": "chips"}},
    demand={"Depot": {"quantity": 20}, "Power": {"quantity": 30}},
    suppliers={"S": {}},
    supplier_tiers=[{"supplier": "S", "min_quantity": 5, "price": 3}],
    trucks={"lumber": {"owned": 2, "max_hired": 9}},
    truck_tiers=[{"cargo": "lumber", "min_trucks": 3, "price": 2}],
    site_rates=[{"site": "A", "machine": "H", "factor": 1}],
    placements=[{"machine": "C", "site": "A", "period": "May", "hours": 30}],
    intakes=[{"plant": "Still", "cargo": cargo} for cargo in ("residue", "chips")],
    roads=[{"id": "R"}],
    lanes=[{"origin": "Yard", "destination": "Power", "payload": 20, "cost": 0}],
    terminals=[{"id": "Yard", "lat": 0, "lon": 0}],
    quotas=[
        {"id": "Cut", "measure": "cut", "most": 100},
        {"id": "Sold", "measure": "delivered", "place": "Town", "cargo": "lumber", "least": 80},
        {"id": "Kept", "measure": "stock", "least": 20},
    ],
    availability=[{"item": item, "period": "May", "share": 1} for item in ("A", "H", "Mill", "S", "Yard")],
)
SOUND = Decisions(
    leases=("A",),
    assignments=(Assignment("H", 1, False, "A", "May", 80, 20), Assignment("C", 1, True, "A", "May", 32, 0, 2)),
    flows=(
        Flow("A", "Mill", "logs", "May", 100, 10),
        Flow("A", "Still", "residue", "May", 20, 2),
        Flow("A", "Yard", "chips", "May", 30, 3),
        Flow("Mill", "Town", "lumber", "May", 80, 8),
        Flow("Mill", "Still", "byproduct", "May", 8, 1),
        Flow("S", "Still", "pellets", "May", 10, None),
        Flow("Still", "Depot", "ethanol", "May", 20, 2),
        Flow("Yard", "Power", "chips", "May", 30, None),
    ),
    hires=(Hire("lumber", "May", 6),),
    extras=(Extra("Mill", "May", 10, 5),),
    uses=(Use("Still", "residue", "May", 20),),
    departures=(Departure("Yard", "Power", "May", 2),),
)


def edit(table, index=0, **fields):
    rows = list(getattr(SOUND, table))
    rows[index] = replace(rows[index], **fields)
    return replace(SOUND, **{table: tuple(rows)})


# Each is broken decisions, a change to the scenario that the sound ones no longer fit, or a pair of both.
BROKEN = [
    ("known names", edit("assignments", site="Nowhere")),
    ("known names", edit("flows", period="Never")),
    ("known names", replace(SOUND, leases=("A", "Nowhere"))),
    ("no negative amounts", edit("assignments", overtime_hours=-1)),
    ("no negative amounts", edit("flows", quantity=math.nan)),
    ("once per period", replace(SOUND, assignments=SOUND.assignments * 2)),
    ("once per period", replace(SOUND, hires=SOUND.hires * 2)),
    ("open lane", edit("flows", destination="Town")),
    ("open lane", edit("flows", cargo="chips")),
    ("fixed lease", {"sites.lease[A]": "never", "placements.site": "B"}),
    ("fixed lease", {"sites.lease[B]": "always"}),
    ("site volume", {"sites.volume[A]": 99.999}),
    ("leased site", replace(SOUND, leases=())),
    ("machine count", edit("assignments", 1, unit=3)),
    ("rented unit", edit("assignments", 1, rented=False)),
    ("one site", replace(SOUND, assignments=(*SOUND.assignments, Assignment("H", 1, False, "B", "May", 0, 0)))),
    ("placement", {"placements.site": "B"}),
    ("placement hours", {"placements.hours": 30.1}),
    ("distance from home", {"machines.lat[H]": 1, "machines.lon[H]": 0, "machines.max_km[H]": 144}),
    ("site rate", {"site_rates.factor": 0}),
    ("move hours", edit("assignments", overtime_hours=21, move_hours=1)),
    ("move hours", {"machines.move_hours[C]": 3}),
    ("working hour", edit("assignments", 1, regular_hours=2.5)),
    (
        "regular hours",
        replace(SOUND, assignments=(*SOUND.assignments, Assignment("C", 1, True, "B", "May", 990, 0, 2))),
    ),
    ("availability", {"availability.share[A]": 0, "placements.site": "B"}),
    ("availability", {"availability.share[H]": 0}),
    ("regular hours", edit("assignments", regular_hours=81, overtime_hours=19)),
    ("regular hours", {"availability.share[H]": 0.9}),
    ("overtime hours", edit("assignments", regular_hours=60, overtime_hours=40)),
    ("minimum hours", {"machines.min_hours[H]": 101}),
    ("minimum hours", edit("assignments", 1, regular_hours=0.5)),
    ("storage", edit("assignments", overtime_hours=21)),
    ("stock", edit("assignments", overtime_hours=19)),
    ("discarding", replace(edit("assignments", overtime_hours=21), discards=(Discard("A", "logs", "May", 1),))),
    ("known names", replace(SOUND, discards=(Discard("A", "birch", "May", 1),))),
    ("closed road", {"availability.road_closed[A]": True}),
    ("residue", {"sites.residue_ratio": 0.19}),
    ("waste", edit("assignments", 1, regular_hours=33)),
    ("chips shipped", edit("assignments", 1, regular_hours=29)),
    ("stock", {"plants.recovery[Mill]": 0.79}),
    ("stock", edit("uses", cargo="chips")),
    ("recovery", {"plants.recovery[Still]": 1.01}),
    ("known names", edit("uses", cargo="logs")),
    ("storage", edit("extras", extra_room=4)),
    ("extra storage", edit("extras", extra_room=10)),
    ("capacity", edit("extras", extra_capacity=0)),
    ("capacity", {"availability.share[Mill]": 0.9}),
    ("extra capacity", edit("extras", extra_capacity=40)),
    ("whole steps", edit("extras", extra_capacity=15)),
    ("by-product", {"plants.byproduct_ratio": 0.09}),
    ("energy", edit("flows", 5, quantity=9)),
    ("energy", edit("flows", 5, quantity=11)),
    ("supplier capacity", {"availability.share[S]": 0.009}),
    ("minimum order", {"supplier_tiers.min_quantity": 10.00001}),
    ("payload", edit("flows", loads=9)),
    ("whole loads", edit("flows", loads=10.5)),
    ("fleet", edit("hires", hired=5)),
    ("most hired", edit("hires", hired=10)),
    ("most hired", edit("hires", hired=6.5)),
    ("most hired", {"trucks.haulier[lumber]": True}),
    ("fewest hired", {"truck_tiers.min_trucks": 7}),
    ("demand target", {"demand.quantity[Town]": 79}),
    ("deadline", {"sites.cut_by[A]": "May"}),
    ("deadline", {"sites.cut_by[B]": "May", "sites.volume[B]": 0}),
    ("frozen period", {"settings.frozen_through": "May"}),
    ("quota's most", {"quotas.most[Cut]": 99.999}),
    ("quota's least", {"quotas.least[Sold]": 80.001}),
    ("quota's least", {"quotas.place[Kept]": "Still"}),
    ("built road", {"sites.road[A]": "R"}),
    ("known names", replace(SOUND, roads=("Nowhere",))),
    ("terminal capacity", {"terminals.capacity": 50, "availability.share[Yard]": 0.59}),
    ("shut terminal", {"availability.share[Yard]": 0}),
    ("storage", edit("flows", 7, quantity=29)),
    ("stock", edit("flows", 2, quantity=29)),
    ("train payload", edit("departures", departures=1)),
    ("train payload", replace(SOUND, departures=())),
    ("whole departures", edit("departures", departures=1.5)),
    ("most departures", {"lanes.max_loads": 1}),
    ("known names", edit("departures", destination="Mill")),
    ("closed place", {"terminals.open": "auto"}),
    ("closed place", {"plants.open[Mill]": "never"}),
    ("never open", ({"plants.open[Mill]": "never"}, replace(SOUND, open=("Mill",)))),
    ("known names", replace(SOUND, open=("A",))),
    ("downgrade", replace(SOUND, downgrades=(Downgrade("A", "logs", "chips", "May", 1),))),
    ("carrying on", edit("assignments", carries_on=True)),
    ("co2 budget", {"budgets.co2": 99.99}),
    ("social budget", {"budgets.social": 0.656}),
    ("lost_demand budget", {"budgets.lost_demand": 19.99}),
]


CREWS = tiny(
    periods=["May", "June"],
    settings={"one_go": True},
    sites={"A": {"volume": 30, "storage": 99}, "B": {"volume": 20, "storage": 99}},
    machines={"H": {"moves": True}},
)


def visits(*rows):
    """Each is a site, a period and hours, with True if it carries on."""
    work = (Assignment("H", 1, False, site, period, hours, 0, 0, *carries) for site, period, hours, *carries in rows)
    return Decisions(leases=("A", "B"), assignments=tuple(work))


BROKEN_CREWS = [
    ("carrying on", visits(("A", "May", 30, True))),
    ("carrying on", visits(("A", "May", 20), ("B", "May", 20), ("A", "June", 10, True))),
    ("carrying on", visits(("A", "May", 20), ("B", "June", 20), ("A", "June", 10, True))),
    ("one entry", visits(("A", "May", 20), ("A", "June", 10))),
    ("whole stand", visits(("A", "May", 29))),
    ("whole stand", visits(("A", "June", 29), ("B", "June", 20))),
]


@pytest.mark.parametrize(("rule", "decisions"), BROKEN_CREWS, ids=[rule for rule, _ in BROKEN_CREWS])
def test_a_broken_schedule_is_rejected(rule, decisions):
    audit(CREWS, visits(("A", "May", 20), ("A", "June", 10, True), ("B", "June", 5)))
    with pytest.raises(AuditError) as caught:
        audit(CREWS, decisions)
    assert {violation.rule for violation in caught.value.violations} == {rule}


def test_the_sound_plan_passes_with_its_figures():
    profit = (80 + 20 + 30) * 10 - 10 * 3 - 6 * 2
    expected = {
        "score": profit,
        "profit": profit,
        "worst_profit": profit,
        "co2": 100,
        "social": 1 - (1 + 30 / 1000) / 3,
        "lost_demand": 20,
    }
    assert vars(audit(SCENARIO, SOUND).objectives) == approx(expected)


@pytest.mark.parametrize(("rule", "fault"), BROKEN, ids=[rule for rule, _ in BROKEN])
def test_a_broken_plan_is_rejected(rule, fault):
    changes, decisions = {dict: (fault, SOUND), tuple: fault}.get(type(fault), ({}, fault))
    with pytest.raises(AuditError) as caught:
        audit(set_values(SCENARIO, changes), decisions)
    assert rule in {violation.rule for violation in caught.value.violations}


def test_every_check_has_a_broken_plan():
    sources = (ROOT / "engine" / "plan").glob("*checks.py")
    calls = ast.walk(ast.parse("".join(path.read_text(encoding="utf-8") for path in sources)))
    named = {
        argument.value
        for call in calls
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("unless", "at_most", "equal")
        for argument in call.args
        if isinstance(argument, ast.Constant) and isinstance(argument.value, str)
    }
    assert named == {rule for rule, _ in BROKEN + BROKEN_CREWS if not rule.endswith("budget")}


@pytest.mark.parametrize(
    ("threshold", "upper_price", "price"), [(10.0000005, 2, 2), (10.00001, 2, 3), (9.9999995, 4, 3), (9.99999, 4, 4)]
)
def test_an_order_within_a_millionth_of_a_threshold_takes_the_cheaper_price(threshold, upper_price, price):
    upper = SCENARIO.supplier_tiers[0].model_copy(update={"min_quantity": threshold, "price": upper_price})
    scenario = SCENARIO.model_copy(update={"supplier_tiers": (*SCENARIO.supplier_tiers, upper)})
    assert audit(scenario, SOUND).orders[0].price == price


def test_a_plan_that_fails_the_audit_is_never_returned():
    search = Search(set_values(load(ONE_MILL), {"budgets.lost_demand": 0}), Options(gap=0))
    assert search.whole
    search.scenario = set_values(search.scenario, {"sites.volume": 400})  # the model no longer matches the rules
    direct.run(search)
    plan = search.result()
    assert (plan.status, plan.objectives, plan.flows) == ("no_plan", None, ())
    assert "failed the audit: site volume" in plan.message


def test_a_bound_below_an_audited_plan_is_not_believed():
    search = Search(load(ONE_MILL), Options(gap=0))
    direct.run(search)
    search.prove(30000)
    assert search.bound == approx(32155)


def test_a_plan_is_immutable_and_is_audited_again_when_restored():
    plan = best(load(ONE_MILL))
    with pytest.raises(FrozenInstanceError):
        plan.objectives.profit = 1
    data = plan.to_data()
    data["objectives"]["profit"] = 1e9
    assert restore(plan.scenario, data) == plan
    data["flows"][0]["loads"] = 1
    with pytest.raises(AuditError):
        restore(plan.scenario, data)
