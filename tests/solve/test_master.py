"""Column generation, against the whole model."""

import pytest
from pytest import approx

from engine.model.hub import build_hub
from engine.scenario import load, set_values
from engine.scenario.chain import chain_of
from engine.solve import Options
from engine.solve.bounds.master import Master
from engine.solve.goals import compile_towards
from engine.solve.highs import Relaxation
from engine.solve.options import Goal
from engine.solve.search import Search
from engine.solve.stands import Stands
from tests.support import PLAIN_DISTRICT, SIZES


def converged(scenario):
    chain, search = chain_of(scenario), Search(scenario, Options(seconds=600))
    master = Master(Stands(chain), compile_towards(Goal(), build_hub(chain)), 1.0, search)
    return master, min(master.rounds(1e-4, 200)), search


@pytest.mark.parametrize("path", [SIZES / "company-040.yaml", PLAIN_DISTRICT], ids=["one go", "plain"])
def test_it_comes_as_close_as_the_whole_relaxation(path):
    _, bound, search = converged(load(path))
    assert bound == approx(Relaxation(search.matrix).solve(), rel=0.01)


@pytest.mark.parametrize(("lost_demand", "is_infeasible"), [(0, True), (1e6, False)])
def test_it_proves_a_budget_to_be_out_of_reach(lost_demand, is_infeasible):
    master, *_ = converged(set_values(load(PLAIN_DISTRICT), {"budgets.lost_demand": lost_demand, "budgets.co2": 9e4}))
    assert master.proves_infeasible() is is_infeasible
