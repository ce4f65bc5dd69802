"""The direct method: the whole model goes to HiGHS."""

import math
from typing import Any

from engine.solve import highs
from engine.solve.matrix import Matrix
from engine.solve.search import Search

_USUAL: dict[str, Any] = {"mip_heuristic_effort": 0.3}  # its bounds come early, and good plans late
_STRICT: dict[str, Any] = {"mip_feasibility_tolerance": 1e-9, "presolve": "off"}


def run(search: Search, matrix: Matrix | None = None, elsewhere: float = -math.inf) -> None:
    """Solve the model, or a `matrix` with fewer choices, where `elsewhere` bounds every plan that it leaves out."""
    matrix, search.phase = matrix or search.matrix, "direct"

    def prove(bound: float) -> None:
        if math.isfinite(bound):
            search.prove(max(bound, elsewhere))

    # The strict attempt is for a plan or a proof that leant on the usual one's tolerances.
    for settings in (_USUAL, _STRICT):
        if search.is_over:
            return
        outcome = highs.solve_mip(
            matrix,
            clock=search,
            threads=search.cores,
            start=search.x,
            on_solution=search.offer,
            on_bound=prove,
            mip_rel_gap=search.options.gap,
            mip_abs_gap=search.options.gap,
            **settings,
        )
        if outcome.x is not None:
            search.polish(outcome.x)
        if outcome.ending == "infeasible":
            doubt_infeasibility(search)
            if search.x is not None and settings is _USUAL:
                continue
        search.prove(max(outcome.bound, elsewhere))
        if outcome.ending == "stopped":
            return
        search.trouble = search.trouble or "Its arithmetic was not exact enough."


def doubt_infeasibility(search: Search) -> None:
    """Look briefly for a plan with strict settings: tiny figures can lead HiGHS's presolve to see none."""
    if search.x is None:
        x = highs.solve_mip(search.matrix, clock=search, mip_max_nodes=1, **_STRICT).x
        if x is not None:
            search.offer(x)
