"""Rolling a plan forward."""

import json
from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.rolling import doubts
from engine.analysis.rolling.changes import Move, changes
from engine.analysis.rolling.forward import Copy, next_period, rolled
from engine.analysis.rolling.past import as_planned, during
from engine.analysis.sides import audited_under
from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.studies import replanning
from engine.scenario import ScenarioError, from_data, load, set_values
from engine.scenario.editing.what_ifs import with_budgets
from engine.solve import Options, solve
from engine.workspace.stored import stored_plan
from tests.generator import random_data, random_forest
from tests.support import PLAIN_DISTRICT, ROOT, SUMMER, best, forestplan, tiny, write


def tight(plan):
    """With every budget at the plan's own value."""
    budgets = {name: max(getattr(plan.objectives, name), 0) for name, _ in plan.scenario.budgets}
    return replace(plan, scenario=with_budgets(plan.scenario, budgets))


def rest_holds(plan, through):
    """Gives the next scenario without the rounding of its budgets, and the score of the rest of the plan in it."""
    past = as_planned(plan, through)
    new = rolled(plan.scenario, past)
    rest = audited_under(new, during(plan, new.periods)).objectives
    whole = plan.objectives
    assert (past.co2 + rest.co2, past.lost_demand + rest.lost_demand) == approx((whole.co2, whole.lost_demand))
    needed = {name: max(getattr(rest, name), 0) for name, _ in new.budgets if getattr(whole, name) >= 0}
    for name, amount in needed.items():
        assert -1e-6 <= getattr(new.budgets, name) - amount <= min(amount / 1000, 1) + 1e-6  # rounded up
    return with_budgets(new, needed), rest.score


@pytest.mark.parametrize(
    ("draw", "seed"), [(random_forest, s) for s in (0, 5, 9, 11, 12, 13)] + [(random_data, s) for s in (0, 7, 9, 13)]
)
def test_with_nothing_changed_the_rest_of_the_old_plan_can_still_be_achieved(draw, seed):
    plan = tight(best(from_data(draw(seed))))
    new, score = rest_holds(plan, plan.scenario.periods[0])
    assert best(new).objectives.score == approx(score, rel=1e-6)  # no better, or the old plan was not the best


@pytest.mark.parametrize("path", [ROOT / "scenarios" / "starter.yaml", PLAIN_DISTRICT], ids=lambda path: path.stem)
def test_an_example_rolls_through_each_period(path):
    plan = tight(stored_plan(load(path), path))
    for through in plan.scenario.periods[:-1:3]:
        new, _ = rest_holds(plan, through)
        worked = {work.site for work in plan.assignments if work.period not in new.periods}
        assert {site.id for site in new.sites if (site.lease, site.lease_cost) == ("always", 0)} >= worked


def test_volumes_stocks_and_budgets_are_carried_on():
    thaw = [{"item": site, "period": "June", "share": 0} for site in "AB"]
    stores = {
        "plants": {"Mill": {"storage": 60}},
        "sites": {"A": {"volume": 300, "lease_cost": 50, "storage": 40}, "B": {"lease_cost": 80}},
    }
    plan = best(tiny(**SUMMER | stores, availability=thaw, budgets={"co2": 500}))
    new = rolled(plan.scenario, as_planned(plan, "May"))
    assert (new.name, new.periods, new.budgets.co2) == ("Summer from June", ("June", "July"), approx(300))
    assert [(s.volume, s.lease, s.lease_cost) for s in new.sites] == [(approx(100), "always", 0), (1000, "auto", 80)]
    assert (new.plants[0].opening_stock, new.yields[0].opening_stock) == approx((60, 40))
    assert rolled(new, as_planned(best(new), "June")).name == "Summer from July"


@pytest.mark.parametrize(("left", "budget"), [(228_418.4656, 228_419), (0.123412, 0.1235), (300 + 1e-9, 300), (-5, 0)])
def test_a_budget_that_is_left_is_a_round_figure(left, budget):
    plan = best(tiny(**SUMMER, budgets={"co2": 300_000}))
    assert rolled(plan.scenario, replace(as_planned(plan, "May"), co2=300_000 - left)).budgets.co2 == budget


def test_actuals_that_the_scenario_rules_out_are_doubted():
    sites = {"A": {"volume": 1090, "storage": 40}, "B": {"lease": "never"}}
    plan = best(tiny(**SUMMER | {"sites": sites, "plants": {"Mill": {"storage": 60, "extra_storage": 10}}}))

    def doubted(**actual):
        past = replace(as_planned(plan, "May"), **actual)
        return [*doubts.about_past(plan.scenario, past), *doubts.about_next(plan.scenario, rolled(plan.scenario, past))]

    assert doubted(cut={"A": 1090, "B": 0}, stocks={("A", "logs"): 40, ("Mill", "logs"): 70}, lost_demand=100) == []
    assert doubted(cut={"A": 9000, "B": 5}, stocks={("A", "logs"): 41, ("Mill", "logs"): 71}, lost_demand=101) == [
        "A cut of 9,000 m³ on A is more than the 1,090 m³ that it held.",
        "B has a cut of 5 m³, but was never to be leased.",
        "Lost demand of 101 is more than all the demand, which was 100 weighted m³.",
        "A stock of 41 m³ at A is more than the 40 m³ that it can store.",
        "A stock of 71 m³ at Mill is more than the 70 m³ that it can store.",
    ]


def test_a_period_is_added_as_a_copy_and_a_supplier_outlives_its_offers():
    tiers = [{"supplier": "S", "min_quantity": 1, "price": 1, "period": "May"}]
    placements = [{"machine": "H", "site": "A", "period": "May"}]
    plan = best(tiny(**SUMMER, suppliers={"S": {}}, supplier_tiers=tiers, placements=placements))
    past = as_planned(plan, "June")
    new = rolled(plan.scenario, past, [Copy("August", "May")])
    assert [row.period for row in (*new.demand, *new.supplier_tiers, *new.placements)] == ["July", "August", "August"]
    assert [(row.item, row.period, row.share) for row in rolled(plan.scenario, past).availability] == [("S", "July", 0)]
    for wrong, added, cause in (
        (past, [Copy("May", "May")], "a name that no other period has or had"),
        (as_planned(plan, "July"), [], "July is the last period"),
    ):
        with pytest.raises(ScenarioError, match=cause):
            rolled(plan.scenario, wrong, added)


@pytest.mark.parametrize(
    ("periods", "name"),
    [
        ("Apr May", "Jun"),
        ("April May", "June"),
        ("2027-12", "2028-01"),
        ("W09", "W10"),
        ("Jan Dec", "Jan (2)"),
        ("Dry", "Dry (2)"),
    ],
)
def test_the_next_period_has_a_name_to_suggest(periods, name):
    assert next_period(periods.split()) == name


def test_the_new_plan_says_what_changed_for_the_crews_and_why():
    old = best(tiny(**SUMMER))
    past = as_planned(old, "May")

    def replanned(past, **inputs):
        return changes(old, solve(set_values(rolled(old.scenario, past), inputs), Options(gap=0), start=old), "May")

    same = replanned(past)
    assert [replanning.headline(same), *replanning.reasons(same)] == [
        "The crews keep to the old plan",
        "All went as planned.",
        "The old plan still fits, and the new one earns the same.",
    ]
    short = replanned(replace(past, cut={"A": 300, "B": 0}), **{"machines.regular_cost": 2})
    assert [replanning.headline(short), *replanning.reasons(short)] == [
        "Other sites for H, first in June",
        "A has 200 m³ less wood left than planned.",
        "Also changed: Machines.",
        "The old plan no longer fits as it was: a site has too little wood left.",
        "Now leased: B.",
    ]
    swapped = replace(short, moves=[Move("H", "June", {"B": 1, "A": 2}, {"A": 3, "B": 1})])
    assert replanning.table(swapped).cells()[0][2:4] == ["A 2 h, B 1 h", "A 3 h, B 1 h"]
    assert replanning.table(short).cells()[0] == [
        "June",
        "H",
        "A 100 h",
        "B 100 h",
        "A has 0 m³ left, and was to give 200",
    ]


def test_the_command_rolls_the_plan_that_a_workbook_carries(tmp_path):
    scenario = tiny(**SUMMER)
    followed = best(set_values(scenario, {"sites.lease[A]": "never"}))  # not the plan that a solve would find
    followed = replace(followed, scenario=scenario, bound=2650, status="feasible")
    (book := tmp_path / "plan.xlsx").write_bytes(written(Briefing(plan=followed, source="Summer"), ".xlsx"))
    result = forestplan(
        "roll", book, out := tmp_path / "next.yaml", "--through", "May", "--actual", "sites.volume[B]=0", "--json"
    )
    assert [(site.volume, site.lease) for site in load(out).sites] == [(300, "auto"), (0, "always")]
    move = json.loads(result.stdout)["moves"][0]
    assert (result.returncode, move["period"], move["before"], move["after"]) == (
        0,
        "June",
        {"B": approx(100)},
        {"A": approx(100)},
    )


def test_the_command_solves_a_scenario_first_and_names_a_wrong_period(tmp_path):
    path, out = write(tmp_path, tiny(**SUMMER).to_data()), tmp_path / "next.xlsx"
    refused = forestplan("roll", path, out, "--through", "Juen")
    assert (refused.returncode, 'Did you mean "June"?' in refused.stderr, out.exists()) == (2, True, False)
    actual = ("--actual", "sites.volume[B]=9000", "--actual", "plants.opening_stock=20")
    rolled_on = forestplan("roll", path, out, "--through", "June", *actual, "--gap", 0, "--cores", 1)
    assert (rolled_on.returncode, "B has 8,000 m³ more wood left than planned." in rolled_on.stdout) == (0, True)
    assert [line for line in rolled_on.stderr.splitlines() if line.startswith("warning")] == [
        "warning: B has 9,000 m³ left, more than the 1,000 m³ that it held.",
        "warning: A stock of 20 m³ at Mill is more than the 0 m³ that it can store.",
    ]
    assert (load(out).periods, load(out).sites[0].volume) == (("July",), approx(100))
