"""Rolling a stored plan forward, and finding the plan that a scenario was rolled from."""

from collections.abc import Collection, Sequence

from engine.analysis.rolling.changes import Changes, changes, last_passed
from engine.meeting import actuals
from engine.plan import Plan
from engine.scenario import Scenario
from engine.scenario.problems import refusal
from engine.scenario.sheets import single, to_sheets
from engine.workspace.content import SOLVER
from engine.workspace.record import Closing
from engine.workspace.runs import Run
from engine.workspace.store import Workspace

NOTE = "Rolled forward from"  # starts the note of a rolled scenario's first version


def roll(workspace: Workspace, run: Run, confirmed: Collection[str] = ()) -> int:
    """Gives the new scenario. Its first solve starts from `run`, which is also how the two stay linked.

    The inputs are the run's own. The actuals and the solver's settings are those that are saved now. Each doubt
    about the actuals must be among those `confirmed`.
    """
    with workspace.database.transaction(write=True):
        plan = workspace.runs.plan(run)
        assert plan is not None
        now = workspace.scenarios.content(run.scenario, workspace.scenarios.head(run.scenario).number)
        draft = actuals.draft(plan, single(now.sheets, actuals.SHEET))
        if problems := [*draft.faults, *(doubt for doubt in draft.doubts if doubt not in confirmed)]:
            raise refusal(" ".join(problems))
        scenario = draft.new
        assert scenario is not None
        sheets = to_sheets(scenario.to_data()) | {name: rows for name, rows in now.sheets.items() if name == SOLVER}
        note = f"{NOTE} {plan.scenario.name}, run {run.id}, through {draft.past.periods[-1]}"
        created = workspace.scenarios.create(sheets, scenario.name, note)
        workspace.record.close(Closing(created, run.id, draft.account))
        workspace.runs.submit(created, run.id, keeps=True)
        return created


def rolled_from(workspace: Workspace, runs: Sequence[Run], scenario: Scenario) -> Run | None:
    """`runs` are all the scenario's, the newest first."""
    start = workspace.runs.get(runs[-1].start) if runs else None
    old = workspace.runs.scenario(start) if start and start.scenario != runs[-1].scenario else None
    return start if old and last_passed(old, scenario) else None


def changes_since(workspace: Workspace, old: Run, new: Plan) -> Changes | None:
    plan = workspace.runs.plan(old)
    through = plan and last_passed(plan.scenario, new.scenario)
    return changes(plan, new, through) if plan and through else None
