"""The plans that stand for runs in a comparison, and the studies that narrow their differences."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from engine.analysis.comparison import mismatch
from engine.analysis.refinement import Refinement
from engine.analysis.sides import difference
from engine.meeting.inputs import are_same
from engine.meeting.known import KnownPlans
from engine.meeting.variants import proven_base
from engine.plan import Plan
from engine.workspace.database import ViewOnlyError
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


class Compared(NamedTuple):
    """`closer` are the studies that may still improve the plans."""

    plans: dict[str, Plan]
    closer: list[Run]


def compared(workspace: Workspace, runs: Mapping[str, Run], stored: Mapping[str, Plan]) -> Compared:
    """The best known plan for each run's inputs, with the base first. Runs of the same inputs keep their own plans.

    So does a plan that proved an answer on Why, beside the plan that it was measured against.
    Elsewhere, if a difference from the base is not known well enough, a closer solve of both is queued, once.
    """
    first, *others = stored
    if not others[1:] and (base := proven_base(workspace, runs[first], stored[first], stored[others[0]])):
        known = KnownPlans(workspace, runs[first].scenario)
        return Compared({first: known.proven(base), others[0]: known.proven(stored[others[0]])}, [])
    # Read before the plans, so that a study is never seen as ended without them.
    studies = {name: _closer_run(workspace, runs[first], runs[name]) for name in others}
    known, plans = KnownPlans(workspace, *(run.scenario for run in runs.values())), {}
    for name, plan in stored.items():
        is_alone = sum(are_same(plan.scenario, other.scenario) for other in stored.values()) == 1
        plans[name] = known.best(plan) if is_alone else known.proven(plan)
    for name in others:
        if studies[name] is None and _is_in_doubt(plans[first], plans[name]):
            run, asked = runs[name], Refinement.against(plans[first], runs[first].source)
            with suppress(ViewOnlyError):  # a viewer sees the difference with its wider range
                studies[name] = workspace.runs.get(workspace.runs.submit(run.scenario, run.id, asked, run.version))
    return Compared(plans, list(dict.fromkeys(run for run in studies.values() if run and run.pending)))


def _is_in_doubt(base: Plan, other: Plan) -> bool:
    if mismatch(base.scenario, other.scenario) or are_same(base.scenario, other.scenario):
        return False
    found = difference(base, other)
    return found is not None and not found.is_settled


def _closer_run(workspace: Workspace, base: Run, other: Run) -> Run | None:
    """The latest study that solved these two on."""
    for run in workspace.runs.of(other.scenario, Refinement.KIND):
        start, study = workspace.runs.get(run.start), workspace.studies.study(run)
        if start and start.source == other.source and isinstance(study, Refinement) and study.rival_run == base.source:
            return run
    return None
