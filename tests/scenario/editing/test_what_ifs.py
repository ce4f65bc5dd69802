"""What-ifs, and the comparison of their plans."""

from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.comparison import compare
from engine.analysis.refinement import Refinement
from engine.plan.plan import carried_over
from engine.report.studies import comparing
from engine.scenario import ScenarioError, from_data, load, scale_values, set_values
from engine.scenario.editing import what_ifs
from engine.scenario.editing.differences import Difference, differences
from engine.scenario.sheets import to_data, to_sheets
from engine.solve import solve
from engine.workspace.stored import stored_plan
from tests.support import OPERATIONS, STARTER, best, tiny

PELLETS = {
    "plants": {"Mill": {"energy_per_unit": 17}},
    "suppliers": {"Cheap": {}, "Dear": {}},
    "supplier_tiers": [
        {"supplier": "Cheap", "min_quantity": 1, "price": 1},
        {"supplier": "Dear", "min_quantity": 1, "price": 2},
    ],
}


def profit(scenario):
    return best(scenario).objectives.profit


def test_each_question_has_its_answer():
    assert profit(scale_values(tiny(), "demand.quantity", -0.1)) == approx(900)
    assert profit(what_ifs.close(tiny(), "A", ["May"])) == approx(0)
    assert profit(what_ifs.drop_supplier(tiny(**PELLETS), "Cheap")) == approx(800)
    assert profit(what_ifs.fix_lease(tiny(sites={"B, [x]": {"lease_cost": 70}}), "B, [x]", "always")) == approx(930)
    slow = tiny(sites={"B": {"volume": 10}}, machines={"H": {"regular_hours": 30}})
    assert [profit(what_ifs.change_fleet(slow, "H", more)) for more in (2, -1)] == approx([900, 0])
    assert profit(what_ifs.place(slow, "H", "B", ["May"])) == approx(100)
    with pytest.raises(ScenarioError, match="owns 1 of H, so it cannot sell 2"):
        what_ifs.change_fleet(slow, "H", -2)


def test_a_breakdown_stops_one_machine_of_a_row_and_only_in_its_periods():
    demand = [{"customer": "Town", "period": period, "quantity": 100} for period in ("May", "June")]
    scenario = tiny(periods=["May", "June"], demand=demand, machines={"H": {"owned": 3, "regular_hours": 30}})
    broken = what_ifs.break_down(scenario, "H", ["May"])
    assert (profit(scenario), profit(broken)) == approx((1800, 1500))
    sheets = to_sheets(scenario.to_data())
    adopted = what_ifs.adopt(sheets, scenario, broken)
    assert from_data(to_data(adopted)) == broken
    assert adopted["machines"].keys() > sheets["machines"].keys()


def test_a_closure_drops_the_placements_that_it_rules_out_and_keeps_a_closed_road():
    placements = [{"machine": "H", "site": site, "period": "May"} for site in "AB"]
    scenario = tiny(sites={"B": {}}, machines={"H": {"owned": 2}}, placements=placements)
    assert profit(what_ifs.close_road(tiny(), "A", ["May"])) == 0
    closed = what_ifs.close(what_ifs.close_road(scenario, "A", ["May"]), "A", ["May"])
    assert [(row.share, row.road_closed) for row in closed.availability] == [(0, True)]
    for changed in (closed, what_ifs.fix_lease(scenario, "A", "never"), what_ifs.break_down(scenario, "H", ["May"])):
        assert (len(changed.placements), profit(changed)) == (1, approx(1000))
        assert from_data(to_data(what_ifs.adopt(to_sheets(scenario.to_data()), scenario, changed))) == changed


def test_a_broken_machine_keeps_its_site_rates_and_its_part_of_other_periods_placements():
    scenario = tiny(
        periods=["May", "June"],
        machines={"H": {"owned": 2, "regular_hours": 30}},
        site_rates=[{"site": "A", "machine": "H", "factor": 2}],
        placements=[{"machine": "H", "site": "A", "period": "May", "hours": 45}],
    )
    broken = what_ifs.break_down(scenario, "H", ["June"])
    assert ([row.hours for row in broken.placements], profit(broken)) == ([30, 15], approx(1000))
    assert profit(what_ifs.break_down(scenario, "H", ["May"])) == approx(600)


def test_a_closed_site_and_a_closed_road_read_differently():
    before = tiny()
    closed = [what_if(before, "A", ["May"]) for what_if in (what_ifs.close, what_ifs.close_road)]
    assert [change.after for after in closed for change in differences(before, after)] == [
        "Share: 0",
        "Share: 1; Road closed: true",
    ]
    assert differences(closed[0], before) == [Difference("Availability", "A, May", "", "Share: 0", "removed")]


def test_differences_name_each_change_and_sum_up_a_uniform_one():
    before = load(STARTER)
    after = set_values(
        scale_values(before, "demand.quantity", -0.1), {"budgets.co2": 5, "sites.lease[Lakeside]": "never"}
    )
    assert differences(before, after) == [
        Difference("Budgets", "", "CO₂ budget (ε₂)", "no limit", "5"),
        Difference("Sites", "Lakeside", "Lease", "auto", "never"),
        Difference("Demand", "12 rows", "Quantity", "as entered", "10% less"),
    ]
    assert differences(before, before.model_copy(update={"name": "Other", "sites": before.sites[::-1]})) == []


def test_a_comparison_bridges_the_profits_and_lists_what_moved():
    scenario = tiny(sites={"A": {"lease_cost": 10}, "B": {"lease_cost": 40}}, **PELLETS)
    other = what_ifs.drop_supplier(what_ifs.fix_lease(scenario, "A", "never"), "Cheap")
    found = compare(best(scenario), best(other))
    assert sorted(line.amount for line in found.bridge if abs(line.amount) > 1e-6) == approx([-100, -30])
    assert (found.leases_added, found.leases_dropped) == (["B"], ["A"])
    assert found.placements == [("H", "May", ("A",), ("B",))]
    assert found.shares == [("Cheap", 1, 0), ("Dear", 0, 1)]
    assert "USD 130" in comparing.headline(found)


def test_a_difference_inside_the_gap_is_called_so():
    lower, higher = best(scale_values(tiny(), "demand.quantity", -0.01)), best(tiny())
    found = compare(higher, replace(lower, bound=1001))
    assert comparing.headline(found) == "Too close to call: the change lies from USD −10 to 1"
    assert "gap" in " ".join(comparing.verdict(found))


def test_a_headline_is_rounded_to_what_is_proven():
    base, other = best(tiny()), best(scale_values(tiny(), "demand.quantity", 1.234))
    assert comparing.headline(compare(base, other)) == "Profit rises by USD 1,234 (123%), to 2,234"
    close, loose = (compare(replace(base, bound=1000 + gap), replace(other, bound=2234 + gap)) for gap in (45, 400))
    assert comparing.headline(close) == "Profit rises by about USD 1,200 (123%)"
    assert comparing.verdict(close)[0] == "The change in profit is proven to lie from USD 1,180 to 1,280."
    assert comparing.headline(loose) == "Profit rises by between USD 800 and 1,700"


def test_a_difference_that_is_mostly_the_solvers_gap_is_solved_away(study):
    scenario = tiny(sites={"A": {"lease_cost": 10}, "B": {"lease_cost": 200}})
    base = replace(best(set_values(scenario, {"sites.lease[A]": "never"})), scenario=scenario, bound=1050)
    other = best(scale_values(scenario, "products.price", 0.1))
    assert comparing.headline(compare(base, other)) == "Profit rises by between USD 0 and 300"
    pair = study(Refinement.against(base), other.scenario, 0.01, other)
    proven = compare(carried_over(pair.rival, scenario), pair.plan(other.scenario, 0)).difference
    assert (proven.found, proven.high - proven.low <= 10) == (approx(100), True)


@pytest.mark.slow
def test_both_sides_solve_on_until_a_third_harvester_is_known_to_a_tenth(study):
    base = stored_plan(load(STARTER), STARTER)
    other = solve(set_values(base.scenario, {"machines.owned[Diesel harvester]": 3}))
    pair = study(Refinement.against(base), other.scenario, 0.01, other)
    proven = compare(carried_over(pair.rival, base.scenario), pair.plan(other.scenario, 0)).difference
    assert proven.low <= 10_140 <= proven.high <= proven.low + 0.1 * proven.found


def test_under_one_go_each_bought_harvester_is_a_crew_of_its_own():
    before = tiny(
        settings={"one_go": True},
        machines={"H": {"moves": True, "start_site": "A"}},
        availability=[{"item": "H", "period": "May", "share": 0.5}],
        site_rates=[{"site": "A", "machine": "H", "factor": 2}],
    )
    after = what_ifs.change_fleet(before, "H", 2)
    assert [(row.id, row.owned, row.start_site) for row in after.machines] == [
        ("H", 1, "A"), ("H (new)", 1, None), ("H (new 2)", 1, None)
    ]  # fmt: skip
    assert [row.share for row in after.availability] + [row.factor for row in after.site_rates] == [0.5] * 3 + [2] * 3


def test_a_crew_that_breaks_down_carries_on_afterwards():
    """It cuts 180 m³ of A in May, stands still in June, and finishes A in July without a second move."""
    before = load(OPERATIONS / "three-stands.yaml").to_data()
    before["periods"].append("July")
    before["demand"].append({"customer": "Sawmill", "period": "July", "quantity": 250})
    plan = best(what_ifs.break_down(from_data(before), "Crew", ["June"]))
    assert plan.objectives.profit == pytest.approx(25_000 - 500)


def test_a_road_a_terminal_or_a_plant_can_be_closed_and_a_site_with_a_deadline_ruled_out():
    before = tiny(
        roads=[{"id": "Spur"}],
        sites={"A": {"road": "Spur", "volume": 100, "storage": 100, "cut_by": "May"}},
        terminals=[{"id": "Yard", "lat": 0, "lon": 0}],
        lanes=[{"origin": "A", "destination": "Mill", "closed": True}],
        plants={"Mill": {"opening_stock": 5, "storage": 5}},
    )
    changed = (
        what_ifs.close_road(before, "Spur", ["May"]),
        what_ifs.close(before, "Yard", ["May"]),
        what_ifs.fix_open(before, "Yard", "never"),
        what_ifs.fix_lease(before, "A", "never"),
        what_ifs.fix_open(before, "Mill", "never"),
    )
    assert [best(after).objectives.profit for after in (before, *changed)] == pytest.approx([1000, 50, 50, 50, 50, 0])
