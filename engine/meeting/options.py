"""The options before a meeting: a front's plans, the plan that it started from, and exact solves asked for since."""

from engine.analysis.pareto import Exact, Pareto, Point
from engine.plan import Plan
from engine.plan.books import exceeds
from engine.report.studies import fronts
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.editing.differences import differences
from engine.scenario.editing.what_ifs import with_budgets
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


class MeetingOptions:
    """A plan from beside the front is numbered by minus its run. `run` is a front with at least one plan."""

    def __init__(self, workspace: Workspace, run: Run) -> None:
        self.run, self._runs, self._studies = run, workspace.runs, workspace.studies
        self.front, self.names = self._studies.result(run, Pareto), self._studies.names(run)
        self.points = {point.number: point for point in self.front.points}
        self.baseline = self.front.points[0]
        scenario = self._runs.scenario(run)
        assert scenario is not None
        self.scenario = scenario
        start = self._runs.get(run.start)
        has_traded_budget = any(getattr(scenario.budgets, name) is not None for name in self.front.against)
        if has_traded_budget and start and (plan := self._runs.plan(start)) and self.covers(plan.scenario):
            self.baseline = self._add(start, Point.of(plan, number=0, levels={}, data={}), "Current plan")
        self.exact: dict[float, Run] = {}  # by their limit on CO₂
        for solve in reversed(self._runs.of(run.scenario, Exact.KIND)):
            if (front := self._runs.get(solve.start)) and front.source == run.source:
                study = self._studies.study(solve)
                assert isinstance(study, Exact)
                self.exact[limit := study.budgets["co2"] or 0.0] = solve
                for point in self._studies.result(solve, Exact).points:
                    self._add(solve, point, f"CO₂ within {words.number(limit)} kg")

    @property
    def named(self) -> list[Point]:
        """The baseline, and then from the highest score down. With no names, the balanced plan stands in."""
        others = [point for point in self.points.values() if point.number in self.names and point is not self.baseline]
        if not any(point.number > 0 for point in others) and self.front.balanced is not self.baseline:
            others.append(self.front.balanced)
        return [self.baseline, *sorted(others, key=lambda point: -point.objectives.score)]

    def label(self, point: Point) -> str:
        return fronts.label(point, self.names)

    def covers(self, scenario: Scenario) -> bool:
        """Whether it differs from the front's scenario in nothing but the traded budgets."""
        lifted = dict.fromkeys(self.front.against)
        return not differences(with_budgets(self.scenario, lifted), with_budgets(scenario, lifted))

    def source(self, point: Point) -> tuple[Run, int]:
        """The run that holds a plan, and its number there."""
        run = self._runs.get(-point.number) if point.number < 0 else None
        return (run, int(bool(run.kind))) if run else (self.run, point.number)

    def plan(self, point: Point) -> Plan | None:
        return self._studies.plan(*self.source(point))

    def best_within(self, co2: float) -> Point | None:
        fitting = (point for point in self.points.values() if not exceeds(point.objectives.co2, co2))
        return max(fitting, key=lambda point: point.objectives.score, default=None)

    def solve_exactly(self, co2: float) -> Exact:
        """Under the front's other budgets, and from its best plan that fits."""
        budgets = dict(self.scenario.budgets) | dict.fromkeys(self.front.against) | {"co2": co2}
        start = next((point.number for point in self.front.points if point.objectives.co2 <= co2), 0)
        return Exact(point=start, budgets=budgets)

    def _add(self, run: Run, point: Point, name: str) -> Point:
        if same := next((other for other in self.points.values() if other.objectives == point.objectives), None):
            return same
        taken = name in {self.names[number] for number in self.points if number < 0}
        self.names[-run.id] = name + f" (run {run.id})" * taken
        return self.points.setdefault(-run.id, point.model_copy(update={"number": -run.id}))


def latest_options(workspace: Workspace, scenario: int) -> MeetingOptions | None:
    runs = (run for run in workspace.runs.of(scenario, Pareto.KIND) if run.done and workspace.runs.scenario(run))
    return next((MeetingOptions(workspace, run) for run in runs), None)
