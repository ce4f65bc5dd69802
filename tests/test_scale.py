"""Figures far from the sizes that a solver likes."""

import pytest
from pytest import approx

from benchmarks.money import with_money_times
from engine.scenario import load
from engine.solve import Options, solve
from tests.support import STARTER, TWO_STANDS, best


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
