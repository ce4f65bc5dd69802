"""Scenarios whose best score is known from elsewhere."""

import json
import os
from pathlib import Path

import pytest
import yaml
from pytest import approx

from engine.plan.plan import restore
from engine.scenario import from_data, load, save, set_values
from tests.support import CASES, CHAINS, ONE_MILL, OPERATIONS, OPTIMA, ROOT, THREE_STANDS, TWO_STANDS, best

WAREHOUSES = Path(os.environ.get("FORESTPLAN_WAREHOUSES") or ROOT.parent / "shared" / "public" / "warehouses")


def proven(folder):
    optima = yaml.safe_load((folder / "optima.yaml").read_text())
    return [pytest.param(folder / f"{name}.yaml", score, id=name) for name, score in optima.items()]


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
@pytest.mark.parametrize("name", OPTIMA)
def test_each_case_reaches_its_proven_score(name, method):
    plan = best(load(CASES / f"{name}.yaml"), method)
    if OPTIMA[name] == "infeasible":
        assert (plan.status, plan.objectives, plan.gap, plan.flows) == ("infeasible", None, None, ())
    else:
        assert plan.status == "optimal"
        assert (plan.objectives.score, plan.bound) == approx((OPTIMA[name],) * 2, abs=1e-3)


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
@pytest.mark.parametrize(("path", "score"), [*proven(CHAINS), *proven(OPERATIONS)])
def test_each_chain_and_company_reaches_its_proven_score(path, score, method):
    plan = best(load(path), method)
    assert (plan.status, plan.objectives.score, plan.bound) == ("optimal", *[approx(score, abs=1e-3)] * 2)
    assert restore(plan.scenario, json.loads(json.dumps(plan.to_data()))) == plan


def test_two_stands_in_full():
    plan = best(load(TWO_STANDS))
    assert [(s.site, s.move_hours, s.working_hours, s.volume) for s in plan.schedule] == [
        ("A", 2, approx(15), approx(150)),
        ("B", 2, approx(21), approx(168)),
    ]
    assert [(d.shipped, d.short, d.penalty) for d in plan.demand] == [approx((174, 0, 0)), approx((144, 56, 280))]
    assert {line.item: line.amount for line in plan.costs if line.amount} == approx(
        {"leases": 1000, "stumpage": 3180, "regular_hours": 4000, "moves": 200, "transport": 636, "penalties": 280}
    )
    assert best(set_values(plan.scenario, {"machines.moves": False})).objectives.profit == approx(7100)


def test_three_stands_in_full():
    plan = best(load(THREE_STANDS))
    assert [(s.period, s.site, s.carries_on, s.move_hours) for s in plan.schedule] == [
        ("May", "A", False, 2),
        ("June", "A", True, 0),
        ("June", "B", False, 2),
    ]
    assert [site.cut for site in plan.sites] == approx([250, 95, 0])
    assert {line.item: line.amount for line in plan.costs if line.amount} == approx(
        {"regular_hours": 3850, "moves": 200, "roads": 1000, "overhead": 1000}
    )
    assert [(q.amount, q.outside) for q in plan.quotas] == [(approx(345), 0)]
    assert best(set_values(plan.scenario, {"settings.one_go": False})).objectives.profit == approx(24_300)


def test_the_worked_example_in_full():
    plan = best(load(ONE_MILL))
    expected = {"score": 32155, "profit": 32155, "worst_profit": 32155, "co2": 4300, "social": 7 / 30, "lost_demand": 0}
    assert vars(plan.objectives) == approx(expected)
    assert plan.leases == ("North",)
    assert [(a.machine, a.unit, a.rented, a.regular_hours, a.overtime_hours) for a in plan.assignments] == [
        ("Harvester", 1, False, 40, approx(6))
    ]
    assert {f.cargo: (f.quantity, f.loads) for f in plan.flows} == {
        "logs": (approx(460), 19),
        "lumber": (approx(230), 6),
        "pellets": (approx(23), None),
    }
    assert [(o.tier, o.price, o.saving, o.share) for o in plan.orders] == [(2, 140, approx(230), 1)]
    assert [(t.owned, t.hired, t.idle_owned, t.idle_hired, t.tier) for t in plan.trucks] == [
        (20, 0, 1, 0, None),
        (0, 7, 0, 1, 2),
    ]
    assert {line.item: line.amount for line in plan.costs if line.amount} == approx(
        {
            "leases": 2000,
            "regular_hours": 2000,
            "overtime": 480,
            "production": 4600,
            "pellets": 3220,
            "hired_trucks": 560,
            "transport": 985,
        }
    )
    assert {line.item: line.amount for line in plan.emissions if line.amount} == approx(
        {"harvesters": 1380, "sawmills": 2300, "trucks": 620}
    )
    assert plan.sites[0].share_used == approx(0.46)


def warehouse_scenario(text):
    """An OR-Library warehouse problem as a scenario: warehouses are sites, and customers are power stations."""
    numbers = iter(map(float, text.split()))
    site_count, customer_count = int(next(numbers)), int(next(numbers))
    sites = [
        {"id": f"W{i}", "volume": next(numbers), "lease_cost": next(numbers), "waste_ratio": 1}
        for i in range(site_count)
    ]
    demand, lanes = [], [{"origin": site["id"], "destination": "Yard"} for site in sites]
    for j in range(customer_count):
        quantity = next(numbers)
        demand.append({"customer": f"C{j}", "period": "P", "quantity": quantity})
        lanes += [{"origin": site["id"], "destination": f"C{j}", "cost": next(numbers) / quantity} for site in sites]
    ample = 2 * sum(row["quantity"] for row in demand)
    return from_data(
        {
            "format": 1,
            "periods": ["P"],
            "settings": {"whole_loads": False},
            "budgets": {"lost_demand": 0},
            "products": [{"id": "lumber", "price": 0}, {"id": "chips", "price": 0}],
            "sites": sites,
            "machines": [
                {"id": kind, "kind": kind, "owned": site_count, "rate": ample / 1000, "regular_hours": 500}
                for kind in ("harvester", "chipper")
            ],
            "plants": [{"id": "Yard", "product": "lumber", "recovery": 1, "capacity": 0, "storage": ample}],
            "customers": [{"id": row["customer"], "product": "chips"} for row in demand],
            "demand": demand,
            "trucks": [
                {"cargo": cargo, "payload": 1, "owned": 1, "loads_per_truck": ample} for cargo in ("logs", "chips")
            ],
            "lanes": lanes,
        }
    )


def test_a_problem_as_large_as_the_librarys_largest_can_be_saved_and_read(tmp_path):
    costs = (" ".join(str(1000 + 100 * j + i) for i in range(100)) for j in range(1000))
    scenario = warehouse_scenario("100 1000 " + "8000 2e6 " * 100 + " ".join(f"70 {row}" for row in costs))
    save(scenario, tmp_path / "large.yaml")
    assert (len(scenario.lanes), load(tmp_path / "large.yaml")) == (100_100, scenario)


def published_optima():
    if not WAREHOUSES.is_dir():
        return [pytest.param("", 0, marks=pytest.mark.skip(reason=f"OR-Library's problems are not in {WAREHOUSES}"))]
    return [line.split() for line in (WAREHOUSES / "optima.tsv").read_text().splitlines()]


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
@pytest.mark.parametrize(("name", "optimum"), published_optima())
def test_each_warehouse_problem_reaches_its_published_optimum(name, optimum, method):
    plan = best(warehouse_scenario((WAREHOUSES / f"{name}.txt").read_text()), method)
    assert plan.status == "optimal"
    assert plan.objectives.score == approx(-float(optimum), abs=2e-3)
