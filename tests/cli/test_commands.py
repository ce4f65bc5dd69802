"""The commands, each in a real process."""

import json
import os
import socket

import pytest
from pytest import approx

from tests.support import ONE_MILL, SIZES, forestplan, tiny_data, write


def test_solve_prints_one_json_object_and_leaves_nothing_behind(tmp_path):
    (tmp_path / "json.py").write_text("raise SystemExit('the worker imported from the current folder')")
    env = os.environ | {"FORESTPLAN_WORKSPACE": str(tmp_path / "workspace"), "PYTHONSAFEPATH": "1"}
    result = forestplan("solve", ONE_MILL, "--json", "--gap", 0, "--method", "direct", cwd=tmp_path, env=env)
    plan = json.loads(result.stdout)
    assert (result.returncode, plan["status"], plan["method"], plan["leases"]) == (0, "optimal", "direct", ["North"])
    assert (plan["objectives"]["score"], plan["bound"], plan["gap"]) == approx((32155, 32155, 0), abs=1e-6)
    assert list(plan["objectives"]) == ["score", "profit", "worst_profit", "co2", "social", "lost_demand"]
    assert plan["assignments"] == [
        {
            "machine": "Harvester",
            "unit": 1,
            "rented": False,
            "site": "North",
            "period": "May",
            "regular_hours": 40,
            "overtime_hours": approx(6),
            "move_hours": 0,
            "carries_on": False,
        }
    ]
    assert {
        "origin": "North",
        "destination": "Mill",
        "cargo": "logs",
        "period": "May",
        "quantity": approx(460),
        "loads": 19,
    } in plan["flows"]
    assert [flow["loads"] for flow in plan["flows"] if flow["cargo"] == "pellets"] == [None]
    assert [path.name for path in tmp_path.iterdir()] == ["json.py"]


def test_solve_prints_users_text_as_it_is_on_a_western_console(tmp_path):
    path = write(tmp_path, tiny_data(sites=[{"id": "[bold]جنگل"}]))
    result = forestplan(
        "solve", path, "--set", "products.price[lumber]=20", env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert result.returncode == 0
    assert result.stdout.startswith("Lease [bold]جنگل: profit USD 2,000, 100% of demand met.")


def test_an_infeasible_scenario_exits_3():
    result = forestplan("solve", ONE_MILL, "--json", "--set", "budgets.co2=0", "--set", "budgets.lost_demand=0")
    plan = json.loads(result.stdout)
    assert (result.returncode, plan["status"], plan["objectives"], plan["gap"]) == (3, "infeasible", None, None)
    assert plan["leases"] == plan["assignments"] == plan["flows"] == []
    assert "Raise a budget" in plan["message"]
    assert plan["conflict"]["conflicts"] == [["co2", "lost_demand"]]
    assert plan["conflict"]["gives"]["lost_demand"]["needed"] == 230


def test_no_plan_in_time_exits_4():
    result = forestplan("solve", SIZES / "size-09.yaml", "--json", "--seconds", 0.001)
    plan = json.loads(result.stdout)
    assert (result.returncode, plan["status"], plan["objectives"]) == (4, "no_plan", None)
    assert "Allow more time" in plan["message"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["solve", "missing.yaml"], "Cannot read missing.yaml"),
        (["solve", "."], "is a folder"),
        (["solve", ONE_MILL, "--set", "sites.volume[South]=1"], "matches nothing"),
        (["solve", ONE_MILL, "--gap", "nan"], "The gap must be"),
        (["solve", ONE_MILL, "--seconds", "0"], "The time limit must be"),
        (["solve", ONE_MILL, "--method", "guess"], "guess"),
        (["solve", ONE_MILL, "--cores", "0"], "--cores"),
    ],
)
def test_bad_input_exits_2_with_nothing_on_standard_output(arguments, expected):
    result = forestplan(*arguments, "--json")
    assert (result.returncode, result.stdout) == (2, "")
    assert expected in result.stderr


def test_check_lists_every_error(tmp_path):
    result = forestplan("check", write(tmp_path, tiny_data(sites={"A": {"volume": -1}}, settings={"alpha": 2})))
    assert result.returncode == 2
    assert result.stdout.splitlines() == [
        "error: settings, alpha = 2: This is out of range. Enter a number from 0.5 to 1.",
        "error: sites, row 1 (A), volume = -1: This is out of range. Enter a number of 0 or more.",
    ]


def test_check_passes_a_scenario_with_warnings(tmp_path):
    result = forestplan("check", write(tmp_path, tiny_data(plants={"Mill": {"energy_per_unit": 1}})))
    assert result.returncode == 0
    assert result.stdout.startswith("warning: plants, row 1 (Mill), energy_per_unit = 1:")


def test_app_names_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = forestplan("app", "--no-browser", "--port", taken.getsockname()[1])
    assert result.returncode == 2
    assert "is in use" in result.stderr


def test_warnings_are_about_the_scenario_as_changed():
    assert "No lane reaches this customer" in forestplan("solve", ONE_MILL, "--set", "lanes.closed[Town]=true").stderr
