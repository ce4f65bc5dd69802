"""After a study's quick answers, the time that is left goes to those that are least certain."""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from typing import TypeVar

from engine.analysis.pool import Pool
from engine.analysis.sides import improved
from engine.plan import Plan
from engine.solve import Options, messages
from engine.solve.options import Goal
from engine.solve.task import Task

FIRST_PICTURE = 15.0  # seconds, in which a study that has a time limit draws all of its picture

Key = TypeVar("Key", bound=Hashable)


def sharpen(
    pool: Pool, options: Options, plans: dict[Key, Plan], urgency: Callable[[Key], float], ties: tuple[str, ...] = ()
) -> Iterator[Key]:
    """Solves the unproven plans on, the most urgent first and each round for longer. Gives each key as it is done.

    One whose gap has stopped narrowing is left alone.
    """
    least = 0.0
    settled: set[Key] = set()
    while keys := [k for k, plan in plans.items() if plan.status in ("feasible", "no_plan") and k not in settled]:
        pool.pace(len(keys))
        least = pool.enough = max(pool.enough, 2 * least)

        def task(plan: Plan) -> Task:
            starts, bound = ((plan,), plan.bound) if plan.objectives else ((), None)
            limit = math.inf if bound is None else bound
            return Task(plan.scenario, options, Goal(ties=ties), starts, limit, is_patient=False)

        for key, (new, *_) in pool.each((key, task(plans[key])) for key in sorted(keys, key=urgency, reverse=True)):
            if new.message != messages.QUICK:
                settled.add(key)
            if new.objectives or not plans[key].objectives:
                better = improved(new, plans[key], options.gap)
                plans[key] = replace(better or new, seconds=new.seconds + plans[key].seconds)
            yield key
