"""Fronts, tornadoes, stress tests and conflicts against single solves."""

import json
import re
from itertools import pairwise, permutations

import pytest
from pytest import approx

from engine.analysis import draws
from engine.analysis.bottlenecks import bottlenecks
from engine.analysis.caution import Caution
from engine.analysis.conflict import Conflict
from engine.analysis.limits import Ranges, Scales
from engine.analysis.parameters import largest, usual
from engine.analysis.pareto import Pareto
from engine.analysis.sensitivity import Sensitivity
from engine.analysis.study import BUDGETS
from engine.report.plan import impact
from engine.report.studies import conflicts, front_charts, fronts, prices, risks, tornadoes
from engine.scenario import from_data, load, scale_values, set_values
from engine.scenario.editing.what_ifs import on_scales_of, with_budgets
from engine.scenario.values import Trapezoid
from engine.solve import Options
from engine.solve.options import Goal
from engine.solve.task import Task
from tests.generator import random_data
from tests.support import CHAINS, ONE_MILL, STARTER, TWO_STANDS, best, forestplan, tiny

DIRTY = {"H": {"co2_per_hour": 2}}  # a m³ earns 10 and emits 2


@pytest.mark.parametrize(
    ("source", "against"), [("mill", ("co2",)), ("mill", BUDGETS), (3, ("social", "lost_demand")), (7, BUDGETS)]
)
def test_each_point_is_the_optimum_at_its_budgets_and_none_dominates_another(study, source, against):
    scenario = load(ONE_MILL) if source == "mill" else from_data(random_data(source))
    front = study(Pareto(against=against, points=6), scenario)
    assert len(front.points) == 6
    for point in front.points:
        fresh = best(with_budgets(scenario, front.budgets(point)))
        assert (point.status, point.objectives.score) == ("optimal", approx(fresh.objectives.score, rel=1e-6, abs=1e-3))
        assert front.plan(scenario, point.number).objectives == point.objectives
    for a, b in permutations((point.objectives for point in front.points), 2):
        assert a.score < b.score or any(getattr(a, name) > getattr(b, name) for name in against)


def test_a_front_states_its_price_and_keeps_the_other_budgets(study):
    front = study(Pareto(against=("co2",), points=3), tiny(machines=DIRTY, budgets={"lost_demand": 40, "co2": 1}))
    assert [point.objectives.co2 for point in front.points] == approx([200, 160, 120], abs=0.01)
    steps = prices.steps(front, "co2", {}, tiny()).frame
    assert list(steps["Step"]) == ["Plan 1 to Plan 2", "Plan 2 to Plan 3"]
    assert list(steps["Price (USD per tonne of CO₂)"]) == approx([5000] * 2)
    assert prices.knee(front, "co2", {}, tiny()).startswith("There is no knee in CO₂")


def test_the_knee_is_where_clean_hours_run_out_and_a_carbon_price_picks_it(study):
    """The first 50 m³ move to Clean for 1 each and save 2 kg. After that, 2 kg cost a sale of 10."""
    scenario = tiny(machines=DIRTY | {"Clean": {"regular_cost": 1, "regular_hours": 50}})
    front = study(Pareto(against=("co2",), points=5), scenario)
    assert prices.knee(front, "co2", {}, scenario) == (
        "Plan 3 is the knee: up to it the mean price is USD 500 per tonne of CO₂, and the next step's is USD 5,000. "
        "What changes in that step: H down 25 h; Lumber sales down 25 m³."
    )
    assert [prices.winner(front, {}, price, "USD")[0] for price in (400, 600, 6000)] == list(front.points[::2])
    assert prices.winner(front, {}, 600, "USD")[1].endswith(
        "USD 890 after paying for its CO₂. It wins from 500 to 5,000."
    )


def test_a_headline_charges_co2_only_with_what_co2_costs(study):
    """Site B is poor, and dear to lease. Less CO₂ is less cut, at 10 for 2 kg."""
    sites = {"A": {"economic_value": 1, "development": 0.9}, "B": {"economic_value": 1, "lease_cost": 150}}
    scenario = tiny(machines={"H": {"co2_per_hour": 2, "jobs_per_hour": 0.1}}, sites=sites)
    front = study(Pareto(against=("co2", "social"), points=8, give_up=0.3), scenario)
    less, cost = re.fullmatch(r"(\d+)% less CO₂ costs USD (\d+) \(.*\)", prices.headline(front, "USD")).groups()
    assert int(cost) == approx(10 * int(less), abs=5)
    assert min(point.objectives.profit for point in front.points) >= 700
    both = next(p for p in front.points if p.leases == ("B",) and p.objectives.co2 < 190)
    mixed = front.model_copy(update={"points": (front.points[0], both)})
    assert "less CO₂ and 100% less social shortfall together cost USD" in prices.headline(mixed, "USD")
    assert prices.steps(mixed, "co2", {}, scenario).frame.empty
    cut = both.objectives.co2 / 2
    shown = fronts.table(mixed, {}, scenario).frame[list(impact.HEADINGS)]
    assert shown.to_numpy().tolist() == [approx([10, 0, 100]), approx([cut / 10, 1, cut])]


def test_much_co2_is_shown_in_tonnes(study):
    front = study(Pareto(against=("co2",), points=2), scenario := tiny(machines={"H": {"co2_per_hour": 500}}))
    assert list(fronts.table(front, {}, scenario).frame["CO₂ (t)"]) == approx([50, 0])
    assert front_charts.scatter(front, "co2", {}, "USD").layout.xaxis.title.text == "CO₂ (t)"


def test_a_step_names_the_machine_that_takes_over(study):
    machines = {"H": {"co2_per_hour": 2}, "Clean": {"regular_cost": 1}}
    front = study(Pareto(against=("co2",), points=2), tiny(machines=machines, budgets={"lost_demand": 0}))
    (changes,) = prices.steps(front, "co2", {}, tiny()).frame["What changes"]
    assert set(changes.split("; ")) == {"H down 100 h", "Clean up 100 h"}


def test_a_front_of_one_plan_has_plain_axes(study):
    front = study(Pareto(against=("co2",)), tiny())
    assert front_charts.scatter(front, "co2", {}, "USD").layout.yaxis.range == approx((0, 1200))
    assert prices.headline(front, "USD") == "The most profitable plan has no CO₂, so there is nothing to trade"


def test_of_equally_profitable_plans_the_cleanest_is_the_whole_front(study):
    machines = {"H": {"co2_per_hour": 9}, "Clean": {"co2_per_hour": 1}, "Z": {"co2_per_hour": 5}}
    front = study(Pareto(against=("co2", "social")), tiny(machines=machines, budgets={"lost_demand": 0}), gap=0.01)
    assert ([point.objectives.co2 for point in front.points], front.complete) == ([approx(100)], True)


def test_each_sensitivity_run_equals_a_fresh_solve_on_the_bases_scales(study):
    scenario = load(ONE_MILL)
    found = study(Sensitivity(parameters=(*Sensitivity().parameters, "machines.regular_hours")), scenario)
    assert len(found.runs) == 22
    for run in (run for run in found.runs if run.status != "invalid"):
        fresh = best(on_scales_of(scenario, scale_values(scenario, run.parameter, run.change))).objectives
        assert vars(run.objectives) == approx(vars(fresh), abs=1e-4)
    assert "matches nothing" in next(note for note in tornadoes.notes(found) if "MDF" in note)


def test_a_side_with_no_plan_or_no_change_says_so(study):
    parameters = ("demand.quantity", "plants.storage", "settings.alpha", "machines.owned")
    scenario = tiny(budgets={"lost_demand": 0}, plants={"Mill": {"capacity": 110}})
    found = study(Sensitivity(parameters=parameters, changes=(0.3,)), scenario)
    assert [run.status for run in found.runs] == ["infeasible", "optimal", "invalid", "optimal"]
    assert [run.note for run in found.runs[1::2]] == [
        "It is 0, so a relative change does nothing.",
        "The change rounds to the same whole number.",
    ]
    chart = tornadoes.tornado(found, "profit", "USD")
    assert "no plan meets the obligations" in chart.layout.annotations[0].text
    assert [bar.x for bar in chart.data] == [(None,)] * 2, "only the legend's keys"


def test_the_largest_costs_have_bars_that_state_their_effect_and_flat_ones_share_a_line(study):
    plan = best(load(ONE_MILL))
    costs = ("plants.unit_cost", "supplier_tiers.price", "machine_hours", "sites.lease_cost", "haulage")
    assert largest(plan.scenario, plan)[3:] == (*costs, "truck_tiers.price")
    asked = Sensitivity(parameters=(*costs, "plants.storage"), changes=(-0.1,), fractional=True)
    found = study(asked, plan.scenario)
    assert [tornadoes.move(found, run, "profit") for run in found.runs[:4]] == approx([460, 322, 248, 200])
    assert tornadoes.move(found, found.runs[4], "profit") == approx(0.1 * (460 / 25 * 30 + 230 / 40 * 50 + 115))
    labels = [note.text for note in tornadoes.tornado(found, "profit", "USD").layout.annotations]
    assert (len(labels), labels[0]) == (5, "−10&#37;: +460")
    assert tornadoes.flat(found, "profit", "USD") == "Flat: plants.storage. Profit did not move."
    assert "not the plan's 32,155, because here it is solved anew with part-full" in tornadoes.base(found, plan, "USD")


def test_more_capacity_never_shows_less_profit_at_a_wide_gap(study):
    parameters = ("plants.storage", "trucks.owned", "plants.capacity")
    found = study(Sensitivity(parameters=parameters, changes=(-0.3, -0.1, 0, 0.1, 0.3)), load(STARTER), gap=0.05)
    for parameter in parameters:
        profits = [run.objectives.profit for run in found.runs if run.parameter == parameter]
        assert all(a <= b + 1e-3 for a, b in pairwise(profits))


def test_draws_follow_the_trapezoid_and_the_seed():
    assert [draws.quantile(Trapezoid(0, 2, 4, 6), share) for share in (0, 1 / 16, 0.5, 0.75, 1)] == [0, 1, 3, 4, 6]
    assert draws.quantile(Trapezoid(5, 5, 5, 5), 0.3) == 5
    scenario = tiny(demand={"Town": {"quantity": [0, 0, 100, 100]}})
    years = draws.years(scenario, 10, seed=1)
    assert sorted(year.demand[0].quantity.lowest // 10 for year in years) == list(range(10))
    assert years == draws.years(scenario, 10, seed=1) != draws.years(scenario, 10, seed=2)


def test_a_held_plan_pays_for_its_leases_and_trucks_in_a_year_that_needs_none():
    held = best(load(ONE_MILL))
    plan = Task(set_values(held.scenario, {"demand.quantity": 20}), Options(gap=0), Goal(held=held)).run().plan
    assert (plan.status, [fleet.hired for fleet in plan.trucks]) == ("optimal", [0, 7])
    assert plan.objectives.score == approx(plan.bound)


def test_a_stress_test_shows_what_caution_costs_and_saves(study):
    """The likely 100 m³ need site A alone. At α = 1 the plan also leases B, at 100, for up to 200 m³."""
    scenario = tiny(
        sites={"A": {"volume": 100, "lease_cost": 1}, "B": {"lease_cost": 100}},
        machines={"H": {"owned": 2}},
        products={"lumber": {"salvage": 1}},
        demand={"Town": {"quantity": [100, 100, 100, 200]}},
        settings={"alpha": 1},
        budgets={"lost_demand": 0},
    )
    likely, cautious = (found := study(Caution(sweep=False, years=5), scenario)).trials
    assert risks.against_the_plan(found, None, "USD").startswith("Your plan's profit is USD 1,900 at your confidence")
    wanted = [year.demand[0].quantity.lowest for year in draws.years(scenario, 5, 1)]
    assert [likely.years[n].profit for n in range(5)] == approx([999] * 5)
    assert [cautious.years[n].profit for n in range(5)] == approx([10 * quantity - 100 for quantity in wanted])
    assert (likely.breaks("lost_demand", 0), cautious.breaks("lost_demand", 0)) == (1, 0)


def test_caution_calls_a_tie_a_tie_and_tests_optimism_too(study):
    """Every α leases A alone. From λ = 0.25, the demand that may not arise seems worth the lease of B."""

    def sweep(lease_cost):
        scenario = tiny(
            sites={"A": {"volume": 100, "lease_cost": 1}, "B": {"volume": 100, "lease_cost": lease_cost}},
            machines={"H": {"owned": 2}},
            demand={"Town": {"quantity": [100, 200, 200, 200]}},
            settings={"alpha": 0.8, "lambda": 0},
        )
        found = study(Caution(), scenario)
        return risks.headline(found, "USD").partition(":")[0], risks.advice(found, "USD")

    headline, advice = sweep(510)
    assert (headline, advice[2]) == ("λ 0.25 and λ 0.5 tie for the best on average", "Yours against α 0.65: a tie.")
    headline, advice = sweep(620)  # B earns about 50 more on average, which is within the luck of the draw
    assert headline == "Your α 0.8 and λ 0 tie for the best on average"
    assert advice[-1].startswith("λ 0.5 against yours: earns USD 52 on average")
    assert advice[-1].endswith("On average that is too close to call.")


def test_a_conflict_names_its_budgets_and_the_least_that_each_must_give(study):
    scenario = tiny(machines=DIRTY, budgets={"co2": 100, "lost_demand": 10, "social": 2})
    found = study(Conflict(), scenario)
    assert found.conflicts == (("co2", "lost_demand"),)
    assert {name: give.needed for name, give in found.gives.items()} == {"co2": 180, "social": None, "lost_demand": 50}
    assert found.nearest == {"co2": 180, "social": 2, "lost_demand": 10}
    assert found.plan(scenario, 0).objectives.co2 == approx(180)


def test_a_conflict_names_the_capacity_and_finds_budgets_when_two_must_give(study):
    scenario = tiny(machines=DIRTY, plants={"Mill": {"capacity": 60}}, budgets={"lost_demand": 0})
    assert list(conflicts.sentences(study(Conflict(), scenario)))[:2] == [
        "The budget on lost demand cannot be met even alone.",
        "Lost demand must rise from 0 to 40 weighted m³. Used in full there: the capacity of Mill in May.",
    ]
    both = with_budgets(load(ONE_MILL), {"social": 0, "lost_demand": 0, "co2": 0})
    assert best(with_budgets(both, study(Conflict(), both).nearest)).status == "optimal"


def test_ranges_and_scales(study):
    scenario = tiny(
        machines={"H": {"co2_per_hour": 2, "jobs_per_hour": 1}},
        sites={"A": {"unemployment": 0.5, "economic_value": 3}},
        plants={"Mill": {"capacity": 60}},
        budgets={"co2": 1},
    )
    assert study(Ranges(), scenario).values == {"co2": 0, "social": 0.94, "lost_demand": 40}
    assert study(Scales(), scenario).values == approx({"jobs_scale": 30, "development_scale": 3})


def test_the_pareto_command():
    result = forestplan("pareto", ONE_MILL, "--against", "co2", "--points", 3, "--gap", 0, "--json")
    points = json.loads(result.stdout)["points"]
    assert (result.returncode, len(points), points[0]["leases"]) == (0, 3, ["North"])
    assert all(point["objectives"]["co2"] <= point["budgets"]["co2"] + 1e-6 for point in points)
    assert "less CO₂ costs USD" in forestplan("pareto", ONE_MILL, "--points", 4).stdout
    assert forestplan("pareto", ONE_MILL, "--against", "profit").returncode == 2
    impossible = ("--set", "budgets.social=0", "--against", "co2", "--json")
    result = forestplan("pareto", ONE_MILL, *impossible)
    assert (result.returncode, json.loads(result.stdout)["points"]) == (3, [])


def test_the_pareto_command_gives_up_no_more_than_it_is_told():
    result = forestplan("pareto", ONE_MILL, "--against", "co2", "--points", 4, "--give-up", 0.1, "--gap", 0, "--json")
    profits = [point["objectives"]["profit"] for point in json.loads(result.stdout)["points"]]
    assert (len(profits), profits[0], 0.9 <= profits[-1] / 32155 <= 0.91) == (4, approx(32155), True)
    refused = forestplan("pareto", ONE_MILL, "--give-up", 20)
    assert (refused.returncode, "such as 0.2 for 20%" in refused.stderr) == (2, True)


def test_the_sensitivity_command():
    result = forestplan("sensitivity", ONE_MILL, "--parameter", "sites.lease_cost", "--change", -0.5, "--json")
    found = json.loads(result.stdout)
    assert [(run["parameter"], run["change"]) for run in found["runs"]] == [("sites.lease_cost", -0.5)]
    assert found["runs"][0]["objectives"]["profit"] == approx(found["base"]["objectives"]["profit"] + 1000)
    assert "inputs tried: Prices −20%" in forestplan("sensitivity", ONE_MILL).stdout
    assert forestplan("sensitivity", ONE_MILL, "--parameter", "sites.volume[South]").returncode == 2


def test_every_study_runs_on_a_forest(study):
    scenario = load(TWO_STANDS)
    runs = study(Sensitivity(parameters=(usual(scenario)[5], "yields.share[sawlog]"), changes=(0.1,)), scenario).runs
    dearer, more_sawlog = (run.objectives.profit for run in runs)
    assert dearer == approx(12124 + 0.1 * (15660 + 5760))
    assert more_sawlog == approx(12124 + 17.4 * (90 - 40 - 5))
    fuzzy = set_values(scenario, {"demand.quantity[pulpwood]": [100, 200, 300], "demand.price[pulpwood]": [30, 40, 50]})
    years = draws.years(fuzzy, 6, seed=1)
    assert len({year.demand[1].price for year in years}) == 6
    assert all(year.demand[1].committed == min(year.demand[1].quantity.lowest, 200) for year in years)
    assert [len(trial.outcomes) for trial in study(Caution(sweep=False, years=3), fuzzy).trials] == [3, 3]
    front = study(Pareto(against=("co2",), points=3), load(CHAINS / "rule-moving-co2.yaml"))
    assert [point.objectives.co2 for point in front.points] == sorted({p.objectives.co2 for p in front.points})[::-1]
    assert len(front.points) == 3
    assert [(b.what, b.name) for b in bottlenecks(best(scenario), only_short=True)] == [
        ("volume", "A"),
        ("hours", "Crew"),
    ]
