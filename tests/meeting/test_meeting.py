"""The options of a meeting, its choice, and what goes into its exports."""

import shutil
from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.pareto import Pareto
from engine.analysis.sensitivity import Sensitivity
from engine.meeting.agenda import Agenda
from engine.meeting.briefings import briefing
from engine.meeting.co2_limit import Co2Limit
from engine.meeting.options import name_plan, record
from engine.scenario import ScenarioError, load, set_values
from engine.scenario.sheets import to_sheets
from engine.workspace.database import FILE_NAME
from engine.workspace.store import Workspace
from tests.support import ONE_MILL, ROOT, best, typed

BUDGETED = set_values(load(ONE_MILL), {"budgets.co2": 4000})


@pytest.fixture
def workspace(tmp_path):
    """One mill under a budget on CO₂, with its plan as run 1."""
    workspace = Workspace(tmp_path).signed("ana@example.com")
    workspace.scenarios.create(to_sheets(BUDGETED.to_data()) | {"solver": {"": {"gap": 0}}}, "Mill", "Made")
    workspace.runs.keep(1, best(BUDGETED))
    return workspace


def labels(agenda):
    return [option.label for option in agenda.options]


def test_a_solve_that_ends_while_the_page_is_drawn_is_still_waited_for(workspace, ended, finish):
    ended(1, Pareto(against=("co2",), points=3))
    Co2Limit(workspace, 1, 3000).solve("Clean")
    drawn = Co2Limit(workspace, 1, 3000)
    finish(drawn.run.id)
    assert [limit.run.pending for limit in (drawn, Co2Limit(workspace, 1, 3000))] == [True, False]


def test_from_a_front_to_a_choice_and_its_briefing(workspace, ended, finish):
    current = workspace.runs.plan(workspace.runs.get(1))
    assert Agenda(workspace, 1).run is None
    front = ended(1, Pareto(against=("co2",), points=3))
    agenda = Agenda(workspace, 1)
    assert (agenda.baseline.label, agenda.baseline.objectives) == ("Current plan", current.objectives)
    limit = Co2Limit(workspace, 1, 3000)
    assert limit.best.key == (front.id, agenda.front.points[1].number)
    limit.solve("Clean")
    solve = finish(Co2Limit(workspace, 1, 3000).run.id)
    ended(1, Sensitivity(parameters=("products.price",), changes=(0.1,)))
    agenda = Agenda(workspace, 1)
    exact = Co2Limit(workspace, 1, 3000).best
    assert exact.objectives.score == approx(best(set_values(BUDGETED, {"budgets.co2": 3000})).objectives.score)
    assert (labels(agenda), exact.run) == (["Current plan", "Clean"], solve)

    workspace.choices.record(exact.run, exact.point, "Clean", " Clean enough ")
    chosen = briefing(workspace, exact.run, exact.plan)
    assert chosen.decision.endswith("by ana@example.com: Clean")
    assert (chosen.note, chosen.front, bool(chosen.tornado)) == ("Clean enough", agenda.front, True)
    assert chosen.risk.endswith(", under other budgets")
    assert chosen.compared[0] == "Clean"
    other = briefing(workspace, workspace.runs.get(1), current)
    assert (other.decision.startswith("This is not the option chosen"), other.note) == (True, "")

    workspace.scenarios.change(1, typed("sites", 0, volume=400))
    workspace.runs.keep(1, later := best(set_values(BUDGETED, {"sites.volume[North]": 400})))
    outdated = briefing(workspace, workspace.runs.of(1)[0], later)
    assert (outdated.front, outdated.tornado, outdated.rivals) == (None, None, {})


def test_a_short_or_stopped_tornado_hides_no_risk_that_is_known(workspace, ended):
    run, asked = workspace.runs.get(1), Sensitivity(parameters=("sites.lease_cost", "machines.rate"))
    plan, prices = workspace.runs.plan(run), ended(1, Sensitivity(parameters=("products.price",), fractional=True))
    known = briefing(workspace, run, plan).risk.partition(": ")[2]
    assert known.startswith("Prices −20% costs USD ")
    whole = workspace.studies.result(stopped := ended(1, asked), Sensitivity)
    leases = tuple(each for each in whole.runs if each.parameter == "sites.lease_cost")
    workspace.studies.record(stopped.id, "stopped", 0, whole.model_copy(update={"runs": leases, "done": 2}), "", "")
    for source in (run, stopped, prices):
        assert briefing(workspace, source, plan).risk == f"The largest risk among 2 inputs tried: {known}"
    assert "made only 2 of its 4 runs" in briefing(workspace, run, plan).tornado_base

    workspace.scenarios.change(1, typed("budgets", 0, co2=5000))
    made = briefing(workspace, looser := ended(None, asked), workspace.studies.plan(looser))
    assert f"Under other budgets, a larger risk is known: {known}." in made.tornado_base


def test_options_and_the_choice_outlive_other_fronts_and_edits(workspace, ended):
    first = ended(1, Pareto(against=("co2",), points=3))
    front = workspace.studies.result(first, Pareto)
    workspace.studies.name(first, (green := front.points[1]).number, "Green")
    workspace.choices.record(first, green.number, "Green", "")
    workspace.scenarios.change(1, typed("sites", 0, lease_cost=9000))
    second = ended(None, Pareto(against=("co2",), points=2))
    workspace.studies.name(second, 1, "Green")
    agenda = Agenda(workspace, 1)
    assert (agenda.shown.objectives, agenda.run) == (green.objectives, first)
    assert labels(agenda) == ["Current plan", "Green", f"Green (run {first.id})"]
    made = briefing(workspace, agenda.shown.run, agenda.shown.plan)
    assert (made.objectives, made.front, made.decision[:6]) == (green.objectives, front, "Chosen")
    assert Agenda(workspace, 1, agenda.options[1]).run == second
    workspace.studies.name(second, 1, " ")
    assert labels(Agenda(workspace, 1)) == ["Current plan", "Green"]


def test_a_what_if_joins_the_options_of_its_original_as_the_very_plan_on_screen(workspace):
    dearer = set_values(BUDGETED, {"sites.lease_cost": 3000})
    variant = workspace.scenarios.create(to_sheets(dearer.to_data()), "Dearer", "Made", parent=1)
    rough = replace(best(set_values(dearer, {"budgets.co2": 3000})), scenario=dearer)
    run, closer = workspace.runs.get(workspace.runs.keep(variant, rough)), best(dearer)
    name_plan(workspace, 1, run, closer, "Dear lease")
    _, option = Agenda(workspace, 1).options
    assert (option.label, option.objectives) == ("Dear lease", closer.objectives)
    workspace.choices.record(option.run, option.point, option.label, "", scenario=1)
    made = briefing(workspace, option.run, option.plan, scenario=1)
    assert (made.decision[:6], list(made.rivals)) == ("Chosen", ["Current plan", "Dear lease"])


def test_a_choice_has_its_plans_name_of_now(workspace):
    run = workspace.runs.get(1)
    workspace.studies.name(run, 0, "Draft")
    for _ in range(2):
        record(workspace, 1, Agenda(workspace, 1).shown, "")
    workspace.studies.name(run, 0, "Final")
    assert [choice.label for choice in workspace.choices.of(1)] == ["Final"]
    assert briefing(workspace, run, workspace.runs.plan(run)).decision.endswith(": Final")
    workspace.studies.name(run, 0, "")
    assert [choice.label for choice in workspace.choices.of(1)] == ["Draft"]


def test_a_plan_that_may_still_change_cannot_be_named_or_chosen(workspace):
    queued = workspace.runs.get(workspace.runs.submit(1, 1, Pareto()))
    with pytest.raises(ScenarioError, match="may still change"):
        workspace.studies.name(queued, 1, "Early")
    with pytest.raises(ScenarioError, match="may still change"):
        workspace.choices.record(queued, 1, "Early", "")


def test_the_names_exact_solve_and_choice_of_schema_1_are_options(tmp_path):
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / "schema-1.sqlite", tmp_path / FILE_NAME)
    agenda = Agenda(Workspace(tmp_path), 1)
    assert labels(agenda) == ["Plan 1", "CO₂ within 3,000 kg", "Idle"]
    assert (agenda.shown.key, agenda.shown.plan.scenario.budgets.co2) == ((9, 1), 3000)


@pytest.mark.parametrize("author", ["", "ana@example.com"])
def test_every_change_is_put_down_to_its_author(tmp_path, author):
    plain = Workspace(tmp_path)
    for name in "AB":
        plain.scenarios.create(to_sheets(load(ONE_MILL).to_data()), name, "Made")
    signed = plain.signed(author)
    signed.scenarios.change(1, typed("sites", 0, volume=400))
    plain.signed("bo@example.com").scenarios.undo(1, 2)
    signed.scenarios.delete(2)
    assert [version.author for version in plain.scenarios.history(1, 3)] == ["bo@example.com", author, ""]
    assert (plain.runs.get(signed.runs.submit(1)).author, plain.scenarios.entries()[2].deleted_by) == (author, author)
