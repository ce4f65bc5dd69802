"""A forest without its whole model: the master's bound, then the crews' lists, each made into a plan.

While one thread anneals the next lists, another solves the flows of the last, and a third prices the wood anew.
"""

import math
from collections.abc import Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from engine.model.hub import build_hub
from engine.model.restricted import Job, Lanes
from engine.model.variables import Rank
from engine.plan import Plan
from engine.plan.tables import Figures
from engine.solve import highs
from engine.solve.bounds.benders import with_cuts
from engine.solve.bounds.master import Master
from engine.solve.goals import compile_towards
from engine.solve.heuristics.annealing import Annealer
from engine.solve.heuristics.repair import DeadEnd
from engine.solve.heuristics.schedules import FixedSchedule
from engine.solve.highs import Clock, Interrupted
from engine.solve.matrix import Matrix
from engine.solve.methods import guides
from engine.solve.parameters import PARAMETERS
from engine.solve.search import Search
from engine.solve.stage import Stage
from engine.solve.stands import Stands

_HUB = Rank.FLEET, Rank.DEPARTURES, Rank.ORDER_TIER, Rank.STEP


def run(search: Search, starts: list[Plan], patience: int) -> set[Job]:
    """Ends after `patience` rounds without a gain, or at 0 with the first plan. Gives the relaxation's jobs."""
    liked: set[Job] = set()
    with ThreadPoolExecutor(3) as pool, Stage(search) as stage:
        _Run(search, stage, pool, liked).run(starts, patience)
    return liked


class _Run:
    """`guide` is the newest. Only one thread at a time uses the master."""

    def __init__(self, search: Search, stage: Stage, pool: Executor, liked: set[Job]) -> None:
        self.search, self.stage, self.pool, self.liked = search, stage, pool, liked
        self.stands = Stands(search.chain)
        hub = compile_towards(search.goal, build_hub(search.chain))
        self.master = Master(self.stands, hub, float(not search.goal.lowest), stage)
        search.prove(self.master.bound)
        self.unused: Lanes = ()
        self.best_lists: tuple[Figures | None, Annealer | None] = None, None
        self.last_lists: Annealer | None = None
        self.seed = 0

    def run(self, starts: list[Plan], patience: int) -> None:
        search, master = self.search, self.master
        started = self.pool.submit(self.start_from, starts)
        self.relax(PARAMETERS.rough_gap, Stage(search, PARAMETERS.first_prices))
        started.result()
        self.guide, self.unused = master.guide(), master.poor_lanes(PARAMETERS.markets)
        pricing = self.pool.submit(self.settle if patience else lambda: None)
        if not self.stands.has_only_crews:
            if not search.best.objectives:
                self.stand_idle()
            pricing.result()
            return
        if not (starts and search.best.assignments and search.is_within(PARAMETERS.near * search.options.gap)):
            search.phase = "construct"
            lists = self.anneal(PARAMETERS.first_steps, Stage(search, PARAMETERS.first_lists), is_fresh=True)
            self.finish(lists, is_quick=True)
        search.phase = "improve"
        self.improve(patience, pricing)

    def improve(self, patience: int, pricing: Future[None]) -> None:
        """The settled prices get one start from their own point. After that the prices follow the best plan."""
        search, finishing, is_settled, priced_for = self.search, None, False, None
        stalls, score = 0, search.score
        if not self.master.is_large:
            pricing.result()
        while not self.stage.is_over and stalls < patience:
            is_fresh = pricing.done() and not is_settled
            is_settled |= is_fresh
            lists = self.anneal(PARAMETERS.steps, self.stage, is_fresh=is_fresh and not self.master.is_large)
            if finishing:
                finishing.result()
                has_gained = search.score - PARAMETERS.worthwhile * abs(search.score) > score
                stalls, score = (0, search.score) if has_gained else (stalls + is_settled, score)
            finishing = self.pool.submit(self.finish, lists)
            if is_settled and pricing.done() and search.best.assignments and priced_for is not search.best:
                pricing.result()
                pricing = self.pool.submit(self.price_for, priced_for := search.best)
        if finishing:
            finishing.result()

    def relax(self, within: float, clock: Clock) -> None:
        for bound in self.master.rounds(PARAMETERS.close_gap, 14 if self.master.is_large else 200):
            self.search.prove(bound)
            if self.master.gap < within or (clock.is_over and self.master.gap < 1):
                return

    def settle(self) -> None:
        master = self.master
        self.relax(-math.inf, self.stage)
        if master.proves_infeasible():
            self.search.prove(-math.inf)
            raise Interrupted
        self.liked |= master.jobs
        self.unused = master.poor_lanes(PARAMETERS.markets)
        self.pool.submit(self.prove_with_whole_hub, with_cuts(master, [master.prices]))
        self.guide = guides.with_whole_builds(master)
        self.liked |= master.jobs

    def price_for(self, plan: Figures) -> None:
        self.guide = guides.like(self.master, plan, *_HUB)

    def prove_with_whole_hub(self, hub: Matrix) -> None:
        def prove(bound: float) -> None:
            if math.isfinite(bound):
                self.search.prove(bound)

        prove(highs.solve_mip(hub, clock=self.stage, on_bound=prove, mip_rel_gap=2e-4, mip_max_nodes=1000).bound)

    def start_from(self, starts: Iterable[Plan]) -> None:
        """Each one's schedule, with its own trucks and tiers and with new ones."""
        search = self.search
        for start in starts:
            with suppress(DeadEnd):
                schedule = FixedSchedule(search.chain, search.goal, start.assignments, self.stage, (), PARAMETERS.flows)
                for x in schedule.points(start, -math.inf, is_quick=True):
                    search.offer(x, schedule.compiled)
        if self.master.is_large and not search.best.objectives:
            self.stand_idle()

    def stand_idle(self) -> None:
        """A plan without any work, so that even a machine too slow for the first lists ends with one."""
        with suppress(DeadEnd):
            schedule = FixedSchedule(self.search.chain, self.search.goal, (), self.stage, (), PARAMETERS.flows)
            self.search.offer(schedule.rounded(), schedule.compiled)
            self.search.trouble = ""  # it is no fault that idling misses a deadline

    def anneal(self, steps: int, clock: Clock, *, is_fresh: bool) -> Annealer | None:
        """From the relaxation's own point, or else from the best plan. None if no lists kept the rules.

        A large forest's lists are still far from settled after one round, so they go on from the last ones.
        """
        guide, best, self.seed = self.guide, self.search.best, self.seed + 1
        annealer, (plan, earlier) = Annealer(self.stands, guide, self.seed), self.best_lists
        earlier = self.last_lists if self.master.is_large else earlier if plan is best else None
        if not is_fresh and earlier and np.array_equal(earlier.crews.site, annealer.crews.site):
            annealer.resume(earlier.now.lists)
        elif not is_fresh and best.assignments:
            annealer.start_from(*self.stands.work_in(best))
        else:
            annealer.start_from(guide.cut, guide.hours)
        self.last_lists = annealer
        return annealer if annealer.run(steps, PARAMETERS.heat, clock) else None

    def finish(self, annealer: Annealer | None, *, is_quick: bool = False) -> None:
        search, flows = self.search, PARAMETERS.first_flows if is_quick else PARAMETERS.flows
        if annealer is None or self.stage.is_over:
            return
        with suppress(DeadEnd):
            visits = annealer.crews.visits(annealer.now.lists)
            schedule = FixedSchedule(search.chain, search.goal, visits, self.stage, self.unused, flows)
            for x in schedule.points(search.best, search.score, is_quick=is_quick):
                if search.offer(x, schedule.compiled):
                    self.best_lists = search.best, annealer
