"""What a workspace remembers of imports."""

from engine.scenario import Problem
from engine.workspace import imported
from engine.workspace.store import Workspace
from tests.readings import AROUND, read


def headings(text):
    return read("sites", text).headings["sites"]


def test_an_answer_belongs_to_files_with_the_same_set_of_headings(tmp_path):
    scenarios, said = Workspace(tmp_path).scenarios, {"stand": "id", "leasecost": ""}
    kind = imported.kind_of_file("sites", headings("Stand,volume,lease_cost|A,1,2"))
    scenarios.create(imported.kept(AROUND, "a.csv", [], {kind: said}, "sites"), "First", "Made")
    answers = imported.remembered(scenarios, scenarios.create(AROUND, "Second", "Made"))
    assert imported.answers_for(answers, "sites", headings("Lease cost,STAND,volume|,A,1")) == said
    assert imported.answers_for(answers, "sites", headings("id,volume,lease_cost|A,1,2")) == {}
    assert imported.answers_for(answers, "sites", headings("Stand,lease_cost|A,2")) == {}


def test_an_older_workspaces_answers_drop_and_displace_no_field():
    answers = {"sites": {"stand": "id", "vol": "volume", "leasecost": ""}}
    assert imported.answers_for(answers, "sites", headings("Stand,Vol,volume,lease_cost|A,1,2,3")) == {"stand": "id"}


def test_a_restored_version_has_its_own_warnings_and_todays_answers():
    first = imported.kept(AROUND, "a.csv", [Problem("Odd")], {"one": {"stand": "id"}}, "sites")
    now = imported.kept(first, "b.csv", [Problem("Odder")], {"two": {"vol": "volume"}}, "sites")
    assert imported.doubts(now | imported.restored(AROUND)) == []
    assert imported.doubts(back := now | imported.restored(first)) == ["a.csv, Odd"]
    assert list(back["import headings"]) == ["one", "two"]
