"""`solve --start`, in a real process."""

import json

from pytest import approx

from engine.plan import carried
from engine.plan.schedule import Schedule
from tests.support import ONE_MILL, best, forestplan, tiny, tiny_data, write

SITES = {"A": {"lease_cost": 10}, "B": {"lease_cost": 20}}


def test_solve_keeps_the_schedule_of_a_workbook_unless_a_new_one_gains_enough(tmp_path):
    path, book = write(tmp_path, tiny_data(sites=SITES)), tmp_path / "plan.xlsx"
    forestplan("solve", path, "--excel", book)
    again = "solve", path, "--start", book, "--gap", 0, "--set", "sites.lease_cost[A]=24"
    plan = json.loads(forestplan(*again, "--json").stdout)
    assert (plan["leases"], plan["bound"]) == (["A"], approx(980))
    assert plan["start"] == {"kept": True, "gain": approx(4), "changes": []}
    said = forestplan(*again, "--min-gain", 0.001).stdout
    assert "The schedule changes, first in May: 0 of 1 visit stay, and 1 is new." in said
    assert said.splitlines()[-1].split() == ["May", "H", "A", "B"]


def test_a_start_without_a_plan_and_a_gain_that_is_no_share_are_refused():
    for flag, value, advice in (("--start", ONE_MILL, "holds no plan"), ("--min-gain", "nan", "from 0 to 1")):
        result = forestplan("solve", ONE_MILL, flag, value)
        assert (result.returncode, advice in result.stderr) == (2, True)


def test_a_carried_schedule_is_read_without_its_scenario():
    plan = best(tiny())
    assert carried.schedule_in(carried.to_text(plan), ("May",)) == Schedule.of(plan)
    assert carried.schedule_in(carried.to_text(plan)[:-9], ("May",)) is None
