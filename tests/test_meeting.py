"""The options of a meeting, its choice, and what goes into its exports."""

from contextlib import closing

import pytest
from pytest import approx

from engine.analysis.pareto import Pareto
from engine.analysis.sensitivity import Sensitivity
from engine.meeting.briefings import briefing
from engine.meeting.options import latest_options
from engine.scenario import load, set_values
from engine.scenario.sheets import to_sheets
from engine.workspace.runner import Runner
from engine.workspace.store import Workspace
from tests.support import ONE_MILL, best, typed, wait_for


def test_from_a_front_to_a_choice_and_its_briefing(tmp_path):
    workspace, scenario = (
        Workspace(tmp_path).signed("ana@example.com"),
        set_values(load(ONE_MILL), {"budgets.co2": 4000}),
    )
    workspace.scenarios.create(to_sheets(scenario.to_data()) | {"solver": {"": {"gap": 0}}}, "Mill", "Made")
    workspace.runs.keep(1, current := best(scenario))

    def ended(start, study):
        run = workspace.runs.submit(1, start, study)
        wait_for(lambda: not workspace.runs.get(run).pending)
        return workspace.runs.get(run)

    assert latest_options(workspace, 1) is None
    with closing(Runner(workspace.runs, slots=1)):
        front = ended(1, Pareto(against=("co2",), points=3))
        options = latest_options(workspace, 1)
        assert (options.label(options.baseline), options.baseline.objectives) == ("Current plan", current.objectives)
        assert options.best_within(3000) is options.front.points[1]
        ended(front.id, options.solve_exactly(3000))
        ended(1, Sensitivity(parameters=("products.price",), changes=(0.1,)))
    options = latest_options(workspace, 1)
    exact = options.best_within(3000)
    assert exact.objectives.score == approx(best(set_values(scenario, {"budgets.co2": 3000})).objectives.score)
    assert [options.label(point) for point in options.named][:2] == ["Current plan", "CO₂ within 3,000 kg"]

    workspace.choices.record(*options.source(exact), options.label(exact), " Clean enough ")
    chosen = briefing(workspace, options.source(exact)[0], options.plan(exact))
    assert chosen.decision.endswith("by ana@example.com: CO₂ within 3,000 kg")
    assert (chosen.note, chosen.front, bool(chosen.tornado)) == ("Clean enough", options.front, True)
    assert chosen.risk.endswith(", under other budgets")
    assert chosen.compared[0] == "CO₂ within 3,000 kg"
    assert briefing(workspace, workspace.runs.get(1), current).decision.startswith("This is not the option chosen")

    workspace.scenarios.change(1, typed("sites", 0, volume=400))
    workspace.runs.keep(1, later := best(set_values(scenario, {"sites.volume[North]": 400})))
    outdated = briefing(workspace, workspace.runs.of(1)[0], later)
    assert (outdated.front, outdated.tornado, outdated.rivals) == (None, None, {})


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
