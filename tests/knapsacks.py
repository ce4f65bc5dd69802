"""Multi-objective knapsacks for the front search. As a script, it runs the published ones and counts solver calls."""

import math
import os
from pathlib import Path

import numpy as np

from engine.analysis.front import Found, Front
from engine.solve.highs import solve_mip
from engine.solve.matrix import Matrix
from tests.support import ROOT

FOLDER = Path(os.environ.get("FORESTPLAN_KNAPSACKS") or ROOT.parent / "shared" / "public" / "knapsacks")
QUICK, SLOW = ("2D-25_1.in", "3D-20_1.in"), ("2kp50", "4D-20_1.in", "4kp50", "3kp40")


def published(name):
    """Weights, capacities, profits and the front."""
    if (FOLDER / name).is_dir():
        parts = (FOLDER / name / f"{part}.csv" for part in ("a", "b", "c", "pareto_sols"))
        a, b, c, front = (np.loadtxt(part, delimiter=",", skiprows=1, ndmin=2)[:, 1:] for part in parts)
        return a, b[:, 0], c, set(map(tuple, front.tolist()))
    (count, _), capacity, *rows = (
        [*map(int, line.split())] for line in (FOLDER / name).read_text().strip().splitlines()
    )
    items = np.array(rows[:count], dtype=float).T
    return items[:1], capacity, items[1:], set(map(tuple, rows[count + 1 :]))


class Knapsack:
    def __init__(self, weights, capacities, profits):
        size, none = profits.shape[1], np.zeros(0, np.int32)
        self.profits, self.questions, self.calls = profits, 0, 0
        self.matrix = Matrix(
            np.zeros(size),
            0.0,
            np.zeros(size),
            np.ones(size),
            np.ones(size, bool),
            *[none * 1.0] * 2,
            none,
            none,
            none * 1.0,
        )
        for row, capacity in zip(weights, capacities, strict=True):
            self.matrix = self.matrix.with_row(row, capacity)

    def front(self, wanted=None):
        front = Front(self.solver, (1,) * len(self.profits), wanted)
        for _ in front.search():
            pass
        return front

    def solver(self, ask):
        while question := ask([]):
            self.questions += 1
            yield question, self.answer(*question)

    def answer(self, levels, lowest):
        matrix = self.matrix
        for row, level in zip(self.profits[1:], levels, strict=True):
            matrix = matrix.with_row(-row, level) if level < math.inf else matrix
        x = self.best(matrix, self.profits[0 if lowest is None else lowest + 1])
        if x is not None and lowest is None:
            x = self.best(matrix.with_row(-self.profits[0], -self.profits[0] @ x), self.profits[1:].sum(axis=0), x)
        return Found(None if x is None else tuple((-self.profits @ x).tolist()), True, x)

    def best(self, matrix, gain, start=None):
        self.calls += 1
        outcome = solve_mip(Matrix(**vars(matrix) | {"gain": gain}), start=start, threads=1, mip_rel_gap=0)
        assert outcome.ending in ("solved", "infeasible")
        return None if outcome.x is None else outcome.x.round()


def profits_of(front):
    return [tuple(-value for value in point.values) for point in front.points]


if __name__ == "__main__":
    print(
        "| Instance | Points | As published | Subproblems per point | Solver calls per point |\n|---|---|---|---|---|"
    )
    for name in (*QUICK, *SLOW):
        *problem, expected = published(name)
        found = profits_of((knapsack := Knapsack(*problem)).front())
        per_point = f"{knapsack.questions / len(found):.2f} | {knapsack.calls / len(found):.2f}"
        print(
            f"| {name} | {len(found)} | {'yes' if set(found) == expected else 'NO'} | {per_point} |",
            flush=True,
        )
