"""A meeting whose options were named before the scenario was edited."""

import pytest
from pytest import approx

from engine.analysis.pareto import Pareto
from engine.meeting import options
from engine.meeting.agenda import Agenda
from engine.meeting.briefings import briefing
from engine.meeting.co2_limit import Co2Limit
from engine.report.files import written
from engine.scenario import set_values
from engine.scenario.editing.edits import Edit
from engine.scenario.editing.what_ifs import adopt
from engine.scenario.sheets import to_sheets
from engine.workspace.store import Workspace
from tests import office
from tests.support import best, tiny, typed

DEAR = tiny(machines={"H": {"co2_per_hour": 1}})  # a plan earns 10 for each kg of CO₂, up to 100 kg
CHEAP = set_values(DEAR, {"products.price": 2})
FRONT = Pareto(against=("co2",), points=3)


@pytest.fixture
def workspace(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.scenarios.create(to_sheets(DEAR.to_data()), "Mill", "Made")
    return workspace


@pytest.fixture
def old(workspace, ended):
    """The middle of a front, named and chosen. The price has fallen from 10 to 2 since."""
    run = ended(None, FRONT)
    point = workspace.studies.result(run, Pareto).points[1].number
    workspace.studies.name(run, point, "Green")
    options.record(workspace, 1, green := options.option(workspace, (run.id, point)), "")
    workspace.scenarios.change(1, lambda content: Edit(adopt(content.sheets, DEAR, CHEAP), "Lowered the price"))
    return green


def test_no_slide_claims_more_profit_for_a_plan_at_an_old_price(workspace, ended, old):
    new = Agenda(workspace, 1, options.option(workspace, (ended(None, FRONT).id, 1))).baseline
    assert old.objectives.profit > new.objectives.profit
    slides = office.slides(written(briefing(workspace, new.run, new.plan), ".pptx"))
    side_by_side = office.slide_with(slides, "Against the base")
    assert side_by_side.title.startswith("Green: planned on other inputs than the base (Products")
    assert ["Against the base", "", "Not comparable"] in side_by_side.rows
    assert not any("more profit" in slide.title or "Profit rises" in slide.title for slide in slides)
    made = briefing(workspace, old.run, old.plan)
    assert (made.compared[1].mismatch, made.remarks) == (None, ["Its inputs differ from today's in: Products."])


def test_a_what_if_is_comparable_only_with_the_inputs_that_it_was_made_from(workspace, ended, old):
    variant = workspace.scenarios.create(to_sheets(DEAR.to_data()), "Smaller", "Made", parent=1)
    workspace.scenarios.change(variant, typed("sites", 0, volume=80))
    smaller = options.option(workspace, (workspace.runs.keep(variant, best(set_values(DEAR, {"sites.volume": 80}))), 0))
    new = options.option(workspace, (ended(None, FRONT).id, 1))
    assert [Agenda(workspace, 1, focus).comparison(smaller).mismatch for focus in (old, new)] == [None, "version"]


@pytest.mark.parametrize("has_new_front", [False, True])
def test_a_limit_is_solved_on_todays_inputs(workspace, ended, finish, old, has_new_front):
    if has_new_front:
        ended(None, FRONT)
    limit = Co2Limit(workspace, 1, 70)
    assert limit.best.run.version == 2 if has_new_front else limit.best is None
    limit.solve("Within 70")
    finish(Co2Limit(workspace, 1, 70).run.id)
    assert Co2Limit(workspace, 1, 70).best.objectives.profit == approx(140)


def test_the_best_stored_plan_may_be_on_an_earlier_front(workspace, ended):
    first = ended(None, FRONT)
    middle = workspace.studies.result(first, Pareto).points[1]
    ended(None, Pareto(against=("co2",), points=2))
    assert Co2Limit(workspace, 1, middle.objectives.co2 + 1).best.key == (first.id, middle.number)
