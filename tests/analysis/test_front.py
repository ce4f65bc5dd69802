"""The front search, on problems that have nothing to do with forests."""

import math
import random
from itertools import pairwise

import pytest

from engine.analysis.allowance import FrontWithin
from engine.analysis.front import Found, Front
from engine.analysis.region import at_most
from tests import knapsacks


def searched(vectors, wanted, width=1, timed_out=lambda levels: False, allowance=None):
    """The problem is to pick one of these vectors. The last question asked is answered first."""

    def answer(levels, lowest):
        if timed_out(levels):
            return Found(None, False, None)
        fitting = [vector for vector in vectors if at_most(vector[1:], levels)]
        best = min(fitting, key=lambda v: v if lowest is None else v[lowest + 1], default=None)
        return Found(best, True, best)

    def solver(ask):
        busy = []
        while True:
            while len(busy) < width and (question := ask(list(busy))):
                busy.append(question)
            if not busy:
                return
            question = busy.pop()
            yield question, answer(*question)

    search = solver, (1,) * len(vectors[0]), wanted, 0, 0
    front = FrontWithin(*search, lambda vector: vector[0] / allowance) if allowance else Front(*search)
    for _ in front.search():
        pass
    return front


@pytest.mark.parametrize("seed", range(18))
def test_it_finds_as_many_points_as_are_wanted_and_exist(seed):
    chance, size = random.Random(seed), 2 + seed % 3
    vectors = [tuple(chance.randrange(3 + 2 * seed) for _ in range(size)) for _ in range(30)]
    exact = {v for v in vectors if not any(other != v and at_most(other, v) for other in vectors)}
    for wanted in (None, 1, 2, 5, len(exact), 200):
        front = searched(vectors, wanted, width=1 + seed % 4)
        found = [point.values for point in front.points]
        assert len(found) == len(set(found)) == min(wanted or math.inf, len(exact))
        assert set(found) <= exact
        assert front.is_complete or wanted not in (None, 200)


def test_points_are_spread_whenever_it_is_stopped():
    line = [(n, 1000 - n) for n in range(1001)]
    for wanted in (3, 5, 9, 12):
        firsts = [point.values[0] for point in searched(line, wanted).points]
        assert (firsts[0], firsts[-1]) == (0, 1000)
        assert max(b - a for a, b in pairwise(firsts)) <= 1500 / (wanted - 1)


def test_a_near_twin_gives_way_to_a_point_further_off():
    steps = [(0, 1000), (100, 800), (150, 600), (990, 10), (1000, 0)]
    front = searched(steps, 4)
    assert [point.values[1] for point in front.points] == [1000, 800, 600, 0]
    assert not front.is_complete


def test_an_objective_with_no_range_does_no_harm():
    assert len(searched([(n, 7, 9 - n) for n in range(10)], 20).points) == 10


def test_a_subproblem_that_timed_out_rules_out_nothing_in_other_regions():
    front = searched([(n, 100 - n) for n in range(101)], 200, timed_out=lambda levels: 70 < levels[0] < 80)
    assert front.unanswered
    assert not front.is_complete
    assert {*range(51), *range(80, 101)} <= {point.values[1] for point in front.points}


@pytest.mark.skipif(not knapsacks.FOLDER.is_dir(), reason=f"The published knapsacks are not in {knapsacks.FOLDER}")
@pytest.mark.parametrize("name", [*knapsacks.QUICK, *(pytest.param(n, marks=pytest.mark.slow) for n in knapsacks.SLOW)])
def test_it_returns_each_published_front(name):
    *problem, expected = knapsacks.published(name)
    assert sorted(knapsacks.profits_of(knapsacks.Knapsack(*problem).front())) == sorted(expected)


def test_an_allowance_is_used_up_along_each_objective_alone_and_never_passed():
    vectors = [(a * a + b**3 // 10, -a, -b) for a in range(0, 150, 2) for b in range(60)]
    found = [point.values for point in searched(vectors, 12, width=2, allowance=2500).points]
    assert len(found) == 12
    assert max(cost for cost, _, _ in found) <= 2500
    for own, other in ((1, 2), (2, 1)):
        costs = [vector[0] for vector in found if vector[other] >= -2 and vector[own] < -2]
        assert (len(costs) >= 4, max(costs) >= 0.9 * 2500) == (True, True)


def test_the_far_end_is_solved_only_if_halfway_is_within_the_allowance():
    line = [(n, 1000 - n) for n in range(1001)]
    assert searched(line, 5, timed_out=lambda levels: levels[0] < 100, allowance=300).unanswered == []
    assert searched(line, 5, allowance=2000).points[-1].values == (1000, 0)


@pytest.mark.parametrize("seed", range(9))
def test_within_an_allowance_it_finds_as_many_points_as_are_wanted_and_exist(seed):
    chance, size = random.Random(seed), 2 + seed % 3
    vectors = [(0, *[12] * (size - 1)), *(tuple(chance.randrange(1, 12) for _ in range(size)) for _ in range(30))]
    exact = {v for v in vectors if v[0] <= 5 and not any(other != v and at_most(other, v) for other in vectors)}
    for wanted in (1, 2, 5, len(exact), 200):
        found = {point.values for point in searched(vectors, wanted, 1 + seed % 4, allowance=5).points}
        assert (len(found), found <= exact) == (min(wanted, len(exact)), True)
