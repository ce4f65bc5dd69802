"""Which steps a solve takes: relax, construct, improve beside the bounds, and leave the rest to the direct method."""

import math
import time

from engine.plan import Plan
from engine.solve import highs, messages
from engine.solve.bounds.steepness import co2_to_spare
from engine.solve.heuristics.schedules import restrict
from engine.solve.methods import crews, direct, few_sites, forest
from engine.solve.obligations import obligations_of
from engine.solve.parameters import PARAMETERS
from engine.solve.search import Search
from engine.solve.size import Size
from engine.solve.submodel import Submodel
from engine.solve.trials import Timer, attempt


def run(search: Search, starts: list[Plan]) -> None:
    size = Size.of(search.scenario)
    if search.method == "auto":
        search.method = "direct" if search.is_small else "lagrangian"
    is_split = search.method == "lagrangian" and not search.goal.held
    if is_split and (size.is_large or (size.is_a_forest and size.has_crews)):
        _solve_in_parts(search, starts, size)
        if search.is_over:
            return
        search.go_on_in(None)
    _solve_whole(search, starts)


def _solve_in_parts(search: Search, starts: list[Plan], size: Size) -> None:
    """The crews' lists, and on a large forest a neighbourhood search among the jobs that are worth a look."""
    liked = crews.run(search, starts, _patience(search, size))
    if size.is_large and not search.is_over:
        jobs = {(a.machine, a.site, a.period) for a in search.best.assignments}
        search.go_on_in(restrict(search.chain, search.goal, liked | jobs, flows=2 * PARAMETERS.flows))
        if search.compiled.named("visit", "placed").any():
            forest.run(search, Submodel.of(search.compiled, search.scenario))


def _patience(search: Search, size: Size) -> int:
    """The lists are the best way under one go, and the only one where there is no time for the whole model."""
    if size.is_large:
        return PARAMETERS.one_go_patience if search.chain.crews else PARAMETERS.patience
    if size.columns > PARAMETERS.columns_a_second * min(search.seconds_left, 2 * search.enough):
        return PARAMETERS.one_go_patience
    if size.columns < PARAMETERS.small_columns or search.options.gap < PARAMETERS.exact_gap:
        return PARAMETERS.patience
    return PARAMETERS.one_go_patience if search.chain.crews else 0


def _solve_whole(search: Search, starts: list[Plan]) -> None:
    for start in starts:
        search.start_from(start)
    search.reserve = PARAMETERS.steepness * search.options.seconds if _may_be_steep(search) else 0
    if search.x is None and _is_overcommitted(search):
        search.prove(-math.inf)
    elif search.method == "lagrangian":
        few_sites.run(search)
    else:
        forest.seed(search)
        direct.run(search)
    if search.reserve:
        search.was_late, search.reserve = search.seconds_left <= 0, 0
        _measure_in_co2(search)


def _may_be_steep(search: Search) -> bool:
    is_plain = not search.goal.lowest and not search.goal.held and search.enough == math.inf
    return is_plain and bool(search.scenario.budgets.co2) and len(search.matrix.gain) < highs.LARGE_COLUMNS


def _measure_in_co2(search: Search) -> None:
    if search.best.objectives and not search.is_proven and (budget := search.scenario.budgets.co2):
        seconds = min(search.seconds_left, PARAMETERS.steepness * search.options.seconds)
        spare = co2_to_spare(search.whole, search.score, Timer(time.monotonic() + seconds, lambda: search.must_end))
        search.note = messages.steep(spare / budget)


def _is_overcommitted(search: Search) -> bool:
    """Whether quotas or deadlines leave even the relaxation no point. The heuristics would look for long."""
    if not {"quota", "deadline"} & {kind for kind, _ in obligations_of(search.scenario)}:
        return False
    relaxation = search.matrix.relaxed().with_objective(0 * search.matrix.gain, 0.0)
    timer = Timer(time.monotonic() + PARAMETERS.first_look * search.seconds_left, lambda: search.must_end)
    return attempt(relaxation, timer).ending == "infeasible"
