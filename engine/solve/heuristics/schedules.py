"""From the crews' jobs to a plan, in a model that has no other jobs and so is quick to build and to solve."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.model.build import build_for
from engine.model.restricted import Job, Lanes, Restricted
from engine.model.variables import ONCE, Rank
from engine.plan.decisions import Assignment
from engine.plan.tables import Figures
from engine.scenario.chain import Chain
from engine.solve.compiled import NONE, Compiled
from engine.solve.forest import Forest
from engine.solve.goals import compile_towards
from engine.solve.heuristics import neighbourhoods
from engine.solve.heuristics.dive import Dive
from engine.solve.heuristics.loads import WAYS, with_whole_loads
from engine.solve.heuristics.neighbourhood_search import NeighbourhoodSearch
from engine.solve.heuristics.repair import DeadEnd
from engine.solve.heuristics.starts import finished
from engine.solve.highs import Clock
from engine.solve.matrix import Floats
from engine.solve.options import Goal
from engine.solve.parameters import PARAMETERS
from engine.solve.points import Visit, schedule_values, whole_numbers_of
from engine.solve.submodel import Submodel


def restrict(
    chain: Chain, goal: Goal, jobs: Iterable[Job], unused: Lanes = frozenset(), flows: float = math.inf
) -> Compiled:
    """Any chipper may follow a harvester. Wood may wait at the roadside as long as about so many `flows` allow."""
    jobs = set(jobs)
    sites = {site for _, site, _ in jobs}
    lanes = sum(key[0] in sites and key not in unused for key in chain.lanes)
    wait = int(np.clip(flows / max(lanes, 1) - len(jobs) / max(len(sites), 1), 1, max(3, len(chain.periods) // 3)))
    chippers = [machine.id for machine in chain.machines.values() if machine.kind == "chipper"]
    jobs |= {(chipper, site, period) for _, site, period in jobs for chipper in chippers}
    return compile_towards(goal, build_for(Restricted(chain, jobs, wait=wait, unused=unused)))


class FixedSchedule:
    """The harvesters' visits are held. `part` has all that is left to choose. Its points may break elastic rows."""

    def __init__(
        self, chain: Chain, goal: Goal, visits: Iterable[Visit | Assignment], clock: Clock, unused: Lanes, flows: float
    ) -> None:
        self._chain, self._clock, values = chain, clock, schedule_values(visits)
        self.compiled = compiled = restrict(
            chain, goal, (key for name, key in values if name == "visit"), unused, flows
        )
        self._forest = forest = Forest.of(Submodel.of(compiled, chain.scenario), compiled, chain.scenario)
        x = self._padded(np.array([values.get(variable, 0) for variable in compiled.variables]))
        is_held = (forest.shift != NONE) & forest.model.is_a(Rank.VISIT) | forest.model.is_a(Rank.CARRY)
        self.part = forest.model.part(~is_held, x)

    def _padded(self, x: Floats) -> Floats:
        return np.append(x, np.zeros(len(self._forest.site) - len(x)))

    def value(self, x: Floats) -> float:
        return self._forest.matrix.value(x)

    def points(self, best: Figures, score: float, *, is_quick: bool) -> Iterator[Floats]:
        """Ever better ones, unless the first is well below the `score` of the `best` plan so far."""
        x, least = self.rounded(), score - PARAMETERS.near_best * abs(score)
        if self.value(x) >= least:
            yield x
        is_far_ahead = math.isfinite(score) and self.value(x) > score + PARAMETERS.far_ahead * abs(score)
        if best.assignments and not is_far_ahead:
            with suppress(DeadEnd):
                if self.value(other := self.like(best)) > max(self.value(x), least):
                    yield (x := other)
        if self.value(x) < least:
            return
        if not (is_quick or is_far_ahead):
            yield (x := self.improved(x, PARAMETERS.hub_moves))
        yield from self.with_whole_loads(x)

    def like(self, plan: Figures) -> Floats:
        """With the trucks, trains and tiers of another plan."""
        dive = Dive(self.part, self._clock)
        x = self._padded(whole_numbers_of(plan, self.compiled, self._chain))
        dive.hold(x, Rank.FLEET, Rank.ORDER_TIER, Rank.STEP, Rank.DEPARTURES)
        return finished(dive)

    def rounded(self) -> Floats:
        dive = Dive(self.part, self._clock)
        dive.round(*ONCE, care=10)
        dive.round(Rank.CREW, Rank.VISIT, Rank.PLACEMENT, care=4)
        dive.round(Rank.ORDER_TIER, Rank.STEP, Rank.DEPARTURES, care=4)
        if len(dive.columns(Rank.FLEET)):
            dive.round_fleets(self._forest.fleet)
        return finished(dive)

    def improved(self, x: Floats, moves: int) -> Floats:
        """By a neighbourhood search among the trucks, trains and tiers. Loads stay fractions."""
        part, x = self.part, x[self.part.origin]
        part = replace(part, matrix=replace(part.matrix, whole=part.matrix.whole & ~part.is_a(Rank.LOADS)))
        with ThreadPoolExecutor(1) as pool:
            local = NeighbourhoodSearch(neighbourhoods.search_space(part), part.matrix, x, x, pool, self._clock)
            while local.moves < moves and part.matrix.whole.any() and not self._clock.is_over:
                local.step(1)
        return part.whole_point(local.x)

    def with_whole_loads(self, x: Floats) -> Iterator[Floats]:
        for way in WAYS if self.part.is_a(Rank.LOADS).any() else ():
            if (point := with_whole_loads(self._forest, x, way, PARAMETERS.first_reserve, self._clock)) is not None:
                yield point
