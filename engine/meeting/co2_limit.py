"""A meeting's question: what is the best plan within a limit on CO₂?"""

from engine.analysis.pareto import Exact, Pareto, Plans
from engine.meeting import options
from engine.meeting.agenda import todays_front
from engine.meeting.inputs import are_same
from engine.meeting.known import KnownPlans
from engine.scenario import Scenario, ScenarioError
from engine.scenario.editing.what_ifs import with_budgets
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


class Co2Limit:
    """It is about today's inputs, without the budgets that their latest front trades. `co2` is in kg.

    `best` is the best stored plan within it, and `run` the latest exact solve of it.
    Raises ScenarioError where today's inputs have errors.
    """

    def __init__(self, workspace: Workspace, scenario: int, co2: float) -> None:
        self._workspace, self._head, self.co2 = workspace, workspace.scenarios.head(scenario), co2
        content = workspace.scenarios.content(scenario, self._head.number)
        if content.scenario is None:
            raise ScenarioError(content.errors)
        self._front = todays_front(workspace, scenario)
        self._plans = workspace.studies.result(self._front, Pareto) if self._front else Plans()
        inputs = with_budgets(content.scenario, dict.fromkeys(self._plans.against) | {"co2": co2})
        self._budgets = dict(inputs.budgets)
        # Read before the plans, so that a solve is never seen as finished without its plan.
        self.run = next((run for run in workspace.runs.of(scenario, Exact.KIND) if self._solves(run, inputs)), None)
        key = KnownPlans(workspace, scenario).within(inputs)
        self.best = key and options.option(workspace, key)

    def solve(self, name: str) -> None:
        """Queue an exact solve, from the front's best plan that fits. Its plan joins the options."""
        workspace, front = self._workspace, self._front
        fitting = (point.number for point in self._plans.points if point.objectives.co2 <= self.co2)
        asked = Exact(point=0 if front and front.pending else next(fitting, 0), budgets=self._budgets)
        with workspace.database.transaction(write=True):
            queued = workspace.runs.submit(self._head.scenario, front and front.id, asked, self._head.number)
            if run := workspace.runs.get(queued):
                workspace.studies.name(run, 1, workspace.studies.names(run).get(1, name))

    def _solves(self, run: Run, inputs: Scenario) -> bool:
        asked, own = self._workspace.studies.study(run), self._workspace.runs.scenario(run)
        return isinstance(asked, Exact) and own is not None and are_same(with_budgets(own, asked.budgets), inputs)
