"""The direct method: the whole model goes to HiGHS."""

from typing import Any

from engine.solve import highs
from engine.solve.search import Search

# The second attempt is for a plan or a proof that leant on the first one's tolerances.
_ATTEMPTS: tuple[dict[str, Any], ...] = ({}, {"mip_feasibility_tolerance": 1e-9, "presolve": "off"})


def run(search: Search) -> None:
    def should_stop(bound: float) -> bool:
        search.prove(bound)
        return search.is_over

    for settings in _ATTEMPTS:
        if search.is_over:
            return
        outcome = highs.solve_mip(
            search.matrix,
            seconds=search.seconds_left,
            start=search.x,
            on_solution=search.offer,
            should_stop=should_stop,
            mip_rel_gap=search.options.gap,
            mip_abs_gap=search.options.gap,
            **settings,
        )
        if outcome.x is not None:
            search.polish(outcome.x)
        search.prove(outcome.bound)
        if outcome.ending == "stopped":
            return
        search.trouble = search.trouble or "Its arithmetic was not exact enough."
