"""Figures far from the sizes that a solver likes."""

import pytest
from pytest import approx

from benchmarks.money import with_money_times
from engine.scenario import load
from engine.solve import Options, solve
from tests.support import STARTER, TWO_STANDS, best, tiny


@pytest.mark.parametrize("factor", [2**-10, 2**27])
def test_the_currency_does_not_change_the_plan(factor):
    usual, scaled = solve(load(STARTER)), solve(with_money_times(load(STARTER), factor))
    assert (scaled.objectives.score, scaled.bound) == approx((factor * usual.objectives.score, factor * usual.bound))
    assert scaled.assignments == usual.assignments


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
@pytest.mark.parametrize("factor", [1e-3, 3e6, 1e8])
def test_the_optimum_is_found_in_any_currency(factor, method):
    plan = solve(with_money_times(load(TWO_STANDS), factor), Options(gap=0, method=method))
    assert (plan.status, plan.objectives.score) == ("optimal", approx(factor * best(load(TWO_STANDS)).objectives.score))


@pytest.mark.parametrize("method", ["direct", "lagrangian"])
@pytest.mark.parametrize("payload", [1e6, 999_999_999, 1e14])
def test_a_vast_payload_still_needs_a_truck(payload, method):
    scenario = tiny(
        settings={"whole_loads": False},
        trucks={"lumber": {"payload": payload, "owned": 0, "max_hired": 3}},
        truck_tiers=[{"cargo": "lumber", "min_trucks": 1, "price": 100}],
    )
    assert best(scenario, method).objectives.score == approx(900)
