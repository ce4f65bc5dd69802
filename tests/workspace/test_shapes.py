"""Shapes through a scenario's versions."""

from engine.analysis.rolling.forward import rolled
from engine.analysis.rolling.past import as_planned
from engine.scenario import load
from engine.scenario.editing.edits import Edit
from engine.scenario.sheets import to_sheets, with_shapes
from engine.workspace.database import unpack
from engine.workspace.store import Workspace
from engine.workspace.stored import stored_plan
from tests.support import STARTER, newest, typed, with_polygons

PLAIN = load(STARTER)
DRAWN = with_polygons(PLAIN)


def test_unchanged_shapes_are_stored_once_and_undo_brings_them_back(tmp_path):
    workspace = Workspace(tmp_path)
    scenarios = workspace.scenarios
    own = scenarios.create(to_sheets(DRAWN.to_data()), "Drawn", "Made")
    for volume in (1, 2):
        scenarios.change(own, typed("sites", 0, volume=volume))
    blobs = workspace.database.rows("SELECT sheets FROM versions WHERE scenario = ? ORDER BY number", own)
    assert [bool(unpack(blob)["shapes"]) for (blob,) in blobs] == [True, False, False]
    assert newest(workspace, own).scenario.shapes == DRAWN.shapes
    scenarios.change(own, lambda now: Edit(with_shapes(now.sheets, dict.fromkeys(DRAWN.shapes.sites, "")), "Removed"))
    assert newest(workspace, own).scenario.shapes == PLAIN.shapes
    scenarios.undo(own, 4)
    assert newest(workspace, own).scenario.shapes == DRAWN.shapes


def test_a_stored_plan_is_drawn_on_polygons_that_came_after_it(tmp_path):
    workspace = Workspace(tmp_path)
    own = workspace.add_shipped(STARTER)
    workspace.scenarios.change(own, lambda now: Edit(with_shapes(now.sheets, DRAWN.shapes.sites), "Drawn"))
    assert workspace.runs.plan(workspace.runs.of(own)[0]).scenario.shapes == DRAWN.shapes


def test_shapes_roll_forward():
    plan = stored_plan(DRAWN, STARTER)
    assert rolled(DRAWN, as_planned(plan, DRAWN.periods[0])).shapes == DRAWN.shapes
