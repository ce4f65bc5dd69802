"""What a gap is worth in CO₂."""

import pytest

from engine.scenario import load, set_values
from engine.solve import Options, messages, solve
from engine.solve.bounds.steepness import co2_to_spare
from engine.solve.methods import direct, few_sites
from engine.solve.search import Search
from tests.support import STARTER, best


@pytest.fixture(scope="module")
def tight():
    scenario = set_values(load(STARTER), {"settings.whole_loads": False})
    return best(set_values(scenario, {"budgets.co2": 0.8 * solve(scenario).objectives.co2}))


def test_no_plan_reaches_the_score_on_less_than_is_proven(tight):
    search, score = Search(tight.scenario, Options(seconds=600)), 0.995 * tight.objectives.score
    least = tight.scenario.budgets.co2 - co2_to_spare(search.whole, score + search.standing, search)
    below, above = (best(set_values(tight.scenario, {"budgets.co2": share * least})) for share in (0.999, 1.001))
    assert below.objectives.score < score < above.objectives.score


def test_a_solve_that_ends_with_a_gap_says_so(tight, monkeypatch):
    for method in (direct, few_sites):
        monkeypatch.setattr(method, "run", lambda search: None)
    plan = solve(tight.scenario, Options(seconds=600), start=tight)
    assert (plan.status, plan.message.endswith("No plan earns more on 0.1% less CO₂ than the budget.")) == (
        "feasible",
        True,
    )


@pytest.mark.parametrize(("share", "said"), [(0.0021, " 0.3% "), (0.003, " 0.4% "), (0.05, None)])
def test_the_share_is_rounded_to_the_safe_side(share, said):
    assert said in messages.steep(share) if said else not messages.steep(share)
