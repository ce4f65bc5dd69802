"""One best known plan and bound for each set of inputs."""

from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.pareto import Exact, Pareto
from engine.meeting import options
from engine.meeting.agenda import Agenda
from engine.meeting.briefings import briefing
from engine.meeting.comparisons import compared
from engine.meeting.known import KnownPlans
from engine.meeting.variants import variant_of
from engine.report.files import written
from engine.report.studies import comparing
from engine.scenario import set_values
from engine.scenario.sheets import to_sheets
from engine.workspace.database import pack
from engine.workspace.store import Workspace
from tests import office
from tests.support import best, tiny

BASE = tiny(sites={"A": {"lease_cost": 10}, "B": {"lease_cost": 200}}, machines={"H": {"co2_per_hour": 1}})
CHEAPER = set_values(BASE, {"products.price": 7})
BEST = best(BASE)  # earns 990, and the best plan for CHEAPER 690
LOOSE = replace(best(set_values(BASE, {"sites.lease[A]": "never"})), scenario=BASE, bound=1050)  # earns 800


@pytest.fixture
def workspace(tmp_path):
    """Run 1 is a loose plan of scenario 1, and run 2 the best plan of its variant."""
    workspace = Workspace(tmp_path)
    workspace.runs.keep(workspace.scenarios.create(to_sheets(BASE.to_data()), "Base", "Made"), LOOSE)
    variant(workspace, best(CHEAPER))
    return workspace


def variant(workspace, plan):
    made = variant_of(workspace, workspace.scenarios.head(1), lambda _: plan.scenario, "Changed")
    return workspace.runs.keep(made.scenario, plan)


def comparison(workspace, *numbers):
    runs = {number: workspace.runs.get(number) for number in numbers}
    return compared(workspace, runs, {number: workspace.runs.plan(run) for number, run in runs.items()})


def figures(plan):
    return plan.objectives.profit, plan.bound


def test_what_a_comparison_finds_holds_for_the_same_inputs_anywhere(workspace, finish):
    (closer,) = comparison(workspace, 1, 2).closer
    assert comparison(workspace, 1, 2).closer == [closer]
    finish(closer.id)
    plans, pending = comparison(workspace, 1, 2)
    assert (plans[1].objectives.profit, figures(plans[2]), pending) == (approx(990), approx((690, 690)), [])
    assert plans[1].bound <= 1020
    workspace.scenarios.delete(2)
    known = KnownPlans(workspace, 1)
    assert (figures(known.best(LOOSE)), figures(known.proven(LOOSE))) == (figures(plans[1]), (800, plans[1].bound))


def test_two_runs_of_the_same_inputs_are_compared_as_they_are(workspace):
    plans, pending = comparison(workspace, 1, again := workspace.runs.keep(1, BEST))
    assert (figures(plans[1]), figures(plans[again]), pending) == (approx((800, 990)), approx((990, 990)), [])


def test_a_plan_counts_under_looser_budgets_and_a_bound_under_tighter_ones(workspace):
    variant(workspace, best(set_values(BASE, {"budgets.co2": 90})))
    assert figures(KnownPlans(workspace, 1).best(LOOSE)) == approx((890, 1050))
    tighter = replace(best(set_values(BASE, {"budgets.co2": 50})), bound=2000)
    assert figures(KnownPlans(workspace, 1).best(tighter)) == approx((490, 890))


def test_a_refuted_bound_and_a_plan_that_fails_the_audit_do_not_count(workspace):
    workspace.runs.keep(1, replace(LOOSE, bound=900))
    workspace.runs.keep(1, replace(BEST, bound=1020))
    broken = replace(BEST, leases=(), objectives=replace(BEST.objectives, score=1000), bound=1000)
    workspace.database.write("UPDATE runs SET plan = ? WHERE id = 1", pack(broken.to_data()))
    assert figures(KnownPlans(workspace, 1).best(LOOSE)) == approx((990, 1020))


def exported(workspace, option):
    return briefing(workspace, option.run, option.plan, scenario=1)


@pytest.mark.parametrize("base_name", ["", "Today"])
def test_present_and_the_slides_say_what_the_comparison_proved(workspace, finish, base_name):
    workspace.studies.name(workspace.runs.get(1), 0, base_name)
    workspace.studies.name(workspace.runs.get(2), 0, "Cheap", 1)
    before = exported(workspace, Agenda(workspace, 1).options[1]).compared[1]
    assert comparing.trade(before) == "between USD 100 and 400 less profit"
    finish(comparison(workspace, 1, 2).closer[0].id)
    base, cheap = Agenda(workspace, 1).options
    assert (base.label, base.objectives.profit) == (base_name or "Best known plan", approx(990))
    assert options.source(workspace, base) == "Base, version 1, run 1, improved by run 3"
    titles = [slide.title for slide in office.slides(written(exported(workspace, cheap), ".pptx"))]
    assert titles[4:6] == ["Cheap: about USD 300 less profit", "Profit falls by about USD 300 (30%)"]

    options.record(workspace, 1, base, "")
    agenda = Agenda(workspace, 1)
    assert (len(agenda.options), figures(agenda.chosen.plan)) == (2, figures(base.plan))
    assert exported(workspace, agenda.shown).source.startswith("Base, version 1, run ")
    assert exported(workspace, agenda.shown).decision.startswith("Chosen on")


def test_a_chosen_plan_stays_as_it_is_beside_a_better_one(workspace):
    options.record(workspace, 1, Agenda(workspace, 1).baseline, "")
    variant(workspace, BEST)
    agenda = Agenda(workspace, 1)
    assert (agenda.baseline.label, agenda.baseline.objectives.profit) == ("Best known plan", approx(990))
    made = exported(workspace, agenda.shown)
    assert figures(made.plan) == approx((800, 990))
    assert "Run 3 found a plan for the same inputs that earns USD 190 more." in made.caveats()


def test_a_front_is_headed_by_the_best_known_plan(workspace, ended):
    front = workspace.studies.result(run := ended(1, Pareto(against=("co2",), points=3)), Pareto)
    head = front.points[0].model_copy(update={"objectives": LOOSE.objectives, "bound": 1050, "data": LOOSE.to_data()})
    workspace.studies.record(
        run.id, "stopped", 0, front.model_copy(update={"points": (head, *front.points[1:])}), "", ""
    )
    workspace.runs.keep(1, BEST)
    agenda = Agenda(workspace, 1)
    head = agenda.front.points[0]
    assert (head.objectives, head.bound, agenda.beside) == (agenda.baseline.objectives, approx(990), {})
    assert head.objectives.profit == approx(990)


def test_the_trade_off_slide_marks_a_plan_that_was_solved_exactly(workspace, ended):
    exact = ended(ended(1, Pareto(against=("co2",), points=2)).id, Exact(budgets={"co2": 70}))
    workspace.studies.name(exact, 1, "Clean")
    made = exported(workspace, options.option(workspace, (exact.id, 1)))
    *_, this_plan = office.charts(written(made, ".pptx"))[3]
    assert [(float(x), y) for x, y in this_plan] == [approx((70, 690))]
    assert office.records(office.sheets(written(made, ".xlsx"))["Front"])[-1]["Plan"] == "Clean"
